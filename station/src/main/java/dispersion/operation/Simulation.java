package dispersion.operation;

import dispersion.console.RunReport;
import dispersion.console.Terminal;
import dispersion.log.LogWriter;
import dispersion.log.Recorder;
import dispersion.sim.Engine;
import dispersion.sim.RoundLimit;
import dispersion.sim.Scenario;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Plays a run in this process, with its log, its progress line and its report. */
public final class Simulation {
  private Simulation() {}

  /** {@code logs} opens the run's log, or gives null for none. */
  public static void run(
      Scenario scenario,
      Engine engine,
      RoundLimit limit,
      Supplier<@Nullable LogWriter> logs,
      boolean json,
      Terminal terminal)
      throws InterruptedException {
    RunReport report = new RunReport(scenario, engine::outcome, terminal, json).upTo(limit);
    try (LogWriter log = logs.get()) {
      if (log != null) {
        engine.observedBy(new Recorder(scenario.algorithm(), log));
      }
      report.ifItFails(() -> play(engine, limit, terminal));
    }
    report.print();
  }

  private static void play(Engine engine, RoundLimit limit, Terminal terminal)
      throws InterruptedException {
    while (!engine.isOver()) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      limit.admit(engine.round() + 1);
      engine.playRound();
      terminal.progress(engine::progress);
    }
  }
}
