package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.clock.Gate;
import dispersion.clock.Ledger;
import dispersion.clock.Overview;
import dispersion.clock.RoundClock;
import dispersion.fleet.MqttRun;
import dispersion.fleet.Station;
import dispersion.log.LogWriter;
import dispersion.track.Track;
import dispersion.watch.Dashboard;
import dispersion.watch.LiveRun;
import dispersion.watch.Scene;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Takes a station through its run, with the operator's terminal and page. */
final class Conductor {
  private static final double WATCHABLE_SECONDS = 0.6;

  @Mixin WatchOptions watch;

  @Option(
      names = "--pace",
      paramLabel = "SECONDS",
      description = "The least time for a round. Default: 0, or 0.6 with --watch.")
  @Nullable Double pace;

  @Option(names = "--paused", description = "With --watch: wait for the page's start button.")
  boolean paused;

  @Option(
      names = "--go",
      description = "Let real robots drive as soon as all have joined, without asking.")
  boolean go;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  /** Whether the page has a run to show, so that it is worth staying up. */
  boolean shown;

  private boolean asked;

  /** Refuses wrong options before anything has been started. */
  void check(Track track) {
    Gate.requirePace(requireNonNullElse(pace, 0.0));
    if (watch.isWanted()) {
      Scene.requireSmallEnough(track);
    } else if (paused) {
      throw new BadInputException("--paused needs --watch, where the start button is.");
    }
  }

  /** What a run is played with, beyond its station. */
  record Props(String title, long run, @Nullable LogWriter log, @Nullable Dashboard dashboard) {}

  void play(Station station, Props props, Terminal terminal) throws InterruptedException {
    Ledger ledger = station.ledger();
    MqttRun run = station.run();
    LiveRun live = new LiveRun(station);
    LogWriter log = props.log();
    Dashboard dashboard = props.dashboard();
    Consumer<String> notices = ((Consumer<String>) live::notice).andThen(terminal::notice);
    Report report =
        new Report(ledger.scenario(), () -> run.ask(clock -> ledger.outcome()), terminal, json)
            .over(() -> run.ask(RoundClock::ignored), station.bench().orElse(null));
    announce(station, log, terminal);
    station.start(
        props.run(), log == null ? live.journal() : log.and(live.journal()), gate(), notices);
    boolean over = false;
    try {
      if (dashboard != null) {
        terminal.notice("Watch at " + dashboard.show(props.title(), live));
        shown = true;
      }
      report.ifItFails(() -> run.await(() -> glance(station, terminal)));
      over = true;
      report.print();
    } finally {
      run.stop();
      if (log != null && !over) {
        notices.accept("To go on from here: dispersion run --resume " + log.file());
      }
      if (dashboard != null) {
        live.freeze();
      }
    }
  }

  private Gate gate() {
    Gate gate = new Gate();
    gate.pace(Gate.requirePace(requireNonNullElse(pace, watch.isWanted() ? WATCHABLE_SECONDS : 0)));
    if (go) {
      gate.play();
    }
    if (paused) {
      gate.pause();
    }
    return gate;
  }

  private static void announce(Station station, @Nullable LogWriter log, Terminal terminal) {
    int awaited = station.setup().getExternal();
    if (log != null && awaited > 0) {
      terminal.notice("Recording to " + log.file());
      terminal.notice(
          "Waiting for %d robot%s to join the fleet '%s' at %s"
              .formatted(
                  awaited, awaited == 1 ? "" : "s", station.setup().getFleet(), station.address()));
    }
  }

  private void glance(Station station, Terminal terminal) {
    MqttRun run = station.run();
    terminal.progress(() -> run.ask(clock -> station.ledger().progress()));
    if (!asked && run.ask(RoundClock::mode) == Overview.Mode.READY) {
      asked = true;
      terminal.notice("All robots have joined. Clear the floor, and press Enter to start.");
      Thread listener = new Thread(() -> awaitEnter(run), "enter");
      listener.setDaemon(true);
      listener.start();
    }
  }

  private void awaitEnter(MqttRun run) {
    if (Terminal.awaitLine()) {
      // Only a start: a stray Enter must not undo an emergency stop made in the page since.
      run.tell(clock -> clock.steer(clock.mode() == Overview.Mode.READY ? Gate::play : gate -> {}));
    } else if (!watch.isWanted()) {
      run.tell(
          clock ->
              clock.fail(
                  "Real robots wait for a start, and there is no terminal to give one. Use --watch"
                      + " or --go."));
    }
  }
}
