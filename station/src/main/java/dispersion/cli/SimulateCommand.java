package dispersion.cli;

import dispersion.command.Shell;
import dispersion.console.Terminal;
import dispersion.log.Headers;
import dispersion.operation.Simulation;
import dispersion.proto.Setup;
import dispersion.sim.CoinScript;
import dispersion.sim.Engine;
import dispersion.sim.RoundLimit;
import dispersion.sim.Scenario;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "simulate",
    description = "Disperse a fleet in this process, with no broker.",
    footer = {"%nExample:", "  dispersion simulate grid:16x16 --seed 1 --json"})
final class SimulateCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin TrackOptions track;
  @Mixin ScenarioOptions options;
  @Mixin RecordOptions record;
  @Mixin LimitOption limit;

  @Option(
      names = "--coins",
      paramLabel = "FLIPS",
      description = "Fix the run's first coins as heads or tails, as in a failure from 'check'.")
  String coins = "";

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Override
  public Integer call() throws InterruptedException {
    try (Terminal terminal = new Terminal(spec)) {
      Scenario scenario = options.on(track, terminal);
      RoundLimit rounds = limit.on(scenario.track());
      Engine engine = CoinScript.parse(coins).engine(scenario);
      Simulation.run(
          scenario,
          engine,
          rounds,
          () -> record.open(() -> Headers.of(scenario, Setup.getDefaultInstance())),
          json,
          terminal);
      return Shell.DONE;
    }
  }
}
