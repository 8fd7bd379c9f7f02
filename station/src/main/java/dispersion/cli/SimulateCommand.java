package dispersion.cli;

import dispersion.command.Shell;
import dispersion.log.Headers;
import dispersion.log.LogWriter;
import dispersion.log.Recorder;
import dispersion.proto.Setup;
import dispersion.sim.Engine;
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

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Override
  public Integer call() throws InterruptedException {
    try (Terminal terminal = new Terminal(spec)) {
      Scenario scenario = options.on(track.open(terminal), terminal);
      Engine engine = new Engine(scenario);
      Report report = new Report(scenario, engine::outcome, terminal, json);
      try (LogWriter log = record.open(() -> Headers.of(scenario, Setup.getDefaultInstance()))) {
        if (log != null) {
          engine.observedBy(new Recorder(scenario.algorithm(), log));
        }
        report.ifItFails(() -> play(engine, terminal));
      }
      report.print();
      return Shell.DONE;
    }
  }

  private static void play(Engine engine, Terminal terminal) throws InterruptedException {
    while (!engine.isOver()) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      engine.playRound();
      terminal.progress(engine::progress);
    }
  }
}
