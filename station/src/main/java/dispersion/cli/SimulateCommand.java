package dispersion.cli;

import dispersion.RunFailedException;
import dispersion.command.Shell;
import dispersion.sim.Engine;
import dispersion.sim.Scenario;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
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

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Override
  public Integer call() throws InterruptedException {
    try (Terminal terminal = new Terminal(spec)) {
      Scenario scenario = options.on(track.open(terminal), terminal);
      Engine engine = new Engine(scenario);
      long began = System.nanoTime();
      Supplier<Report> report =
          () -> new Report(scenario, engine.outcome(), Duration.ofNanos(System.nanoTime() - began));
      try {
        play(engine, terminal);
      } catch (RunFailedException e) {
        throw report.get().printFailure(terminal, json, e);
      }
      report.get().print(terminal, json);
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
