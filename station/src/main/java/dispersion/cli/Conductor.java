package dispersion.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.clock.Gate;
import dispersion.clock.Ledger;
import dispersion.clock.RoundClock;
import dispersion.clock.Seat;
import dispersion.fleet.MqttRun;
import dispersion.fleet.Station;
import dispersion.log.LogWriter;
import dispersion.proto.Controls;
import dispersion.sim.RoundLimit;
import dispersion.task.Gathering;
import dispersion.task.Homes;
import dispersion.track.Track;
import dispersion.watch.Dashboard;
import dispersion.watch.LiveRun;
import dispersion.watch.Scene;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Takes a station through its runs, with the operator's terminal and page. */
final class Conductor {
  private static final Duration WATCHABLE_PACE = Duration.ofMillis(600);

  @Mixin WatchOptions watch;
  @Mixin LimitOption limit;
  @Mixin RepeatOptions repeat;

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

  @Option(names = "--json", description = "Print the result of each run as one JSON object.")
  boolean json;

  /** Whether the page has a run to show, so that it is worth staying up. */
  boolean shown;

  /** These last from run to run, so that a start, a pause or an emergency stop does. */
  private @Nullable Gate gate;

  private @Nullable OperatorPrompt prompt;

  /** Refuses wrong options before anything has been started. */
  void check(Track track) {
    Gate.requirePace(requireNonNullElse(pace, 0.0));
    limit.check();
    repeat.runs();
    if (watch.isWanted()) {
      Scene.requireSmallEnough(track);
    } else if (paused) {
      throw new BadInputException("--paused needs --watch, where the start button is.");
    }
  }

  /** What a run is played with, beyond its station. {@code number} counts the runs from 1. */
  record Props(
      String title, int number, long run, @Nullable LogWriter log, @Nullable Dashboard dashboard) {}

  void play(Station station, Props props, Terminal terminal) throws InterruptedException {
    Ledger ledger = station.ledger();
    MqttRun run = station.run();
    LiveRun live = new LiveRun(station, props.number());
    LogWriter log = props.log();
    Dashboard dashboard = props.dashboard();
    Consumer<String> notices = ((Consumer<String>) live::notice).andThen(terminal::notice);
    RoundLimit rounds = limit.on(ledger.scenario().track());
    Report report =
        new Report(ledger.scenario(), () -> run.ask(clock -> ledger.outcome()), terminal, json)
            .over(() -> run.ask(RoundClock::ignored), station.bench().orElse(null))
            .upTo(rounds)
            .vouching(() -> run.ask(clock -> ledger.vouched()))
            .withHealth(() -> run.ask(RoundClock::health));
    if (gate == null || prompt == null) {
      gate = firstGate(ledger.controls());
      prompt = new OperatorPrompt(run, terminal, dashboard != null);
    }
    OperatorPrompt operator = prompt;
    boolean isLast = props.number() == repeat.runs();
    announce(station, props, terminal);
    run.announceAnotherRun(!isLast);
    station.start(
        props.run(),
        (log == null ? live.journal() : log.and(live.journal()))
            .and(entry -> rounds.admit(ledger.round())),
        gate,
        notices);
    boolean over = false;
    boolean goesOn = false;
    try {
      if (dashboard != null) {
        String address = dashboard.show(props.title(), live);
        if (!shown) {
          terminal.notice("Watch at " + address);
        }
        shown = true;
      }
      Runnable glance =
          () -> {
            operator.update();
            terminal.progress(() -> run.ask(clock -> ledger.progress()));
          };
      report.ifItFails(() -> run.await(glance));
      over = true;
      if (repeat.gathersAfter(props.number())) {
        report.printAround(() -> gather(station, operator, notices));
      } else {
        report.print();
      }
      goesOn = !isLast;
    } finally {
      if (!goesOn) {
        run.stop();
        if (log != null && !over) {
          notices.accept(
              "To go on from here: dispersion run --resume "
                  + log.file()
                  + (repeat.gathersAfter(props.number()) ? " --gather" : ""));
        }
        if (dashboard != null) {
          live.freeze();
        }
      }
    }
  }

  /**
   * Each physical robot goes to where its seat began. Simulated ones are put there by a new run.
   */
  private void gather(Station station, OperatorPrompt operator, Consumer<String> notices)
      throws InterruptedException {
    Ledger ledger = station.ledger();
    Map<String, Integer> starts =
        station
            .run()
            .ask(
                clock ->
                    ledger.seats().stream()
                        .filter(seat -> seat.isPhysical() && !seat.isSelfParking())
                        .collect(
                            Collectors.toMap(
                                Seat::label, seat -> ledger.scenario().start(seat.number()))));
    if (station.run().ask(clock -> ledger.seats().stream().anyMatch(Seat::isSelfParking))) {
      notices.accept("Robots with drivers of their own do not drive home. Take them to the start.");
    }
    if (!starts.isEmpty()) {
      notices.accept("The robots drive home.");
      station.start(new Gathering(Homes.of(starts)), requireNonNull(gate), notices);
      station.run().awaitClock(operator::update);
    }
  }

  /** The controls as the log has them, but for those that this command line sets. */
  private Gate firstGate(Controls recorded) {
    Gate gate = new Gate(watch.isWanted() ? WATCHABLE_PACE : Duration.ZERO, recorded);
    if (pace != null) {
      gate.pace(Gate.requirePace(pace));
    }
    if (go) {
      gate.playUnlessHalted();
    }
    if (paused) {
      gate.pause();
    }
    if (watch.isWanted() || OperatorPrompt.HAS_KEYBOARD) {
      gate.attend();
    }
    return gate;
  }

  private void announce(Station station, Props props, Terminal terminal) {
    LogWriter log = props.log();
    if (repeat.runs() > 1) {
      terminal.notice(
          "Run %d of %d, with seed %d."
              .formatted(props.number(), repeat.runs(), station.ledger().scenario().seed()));
    }
    int awaited = station.setup().getExternal();
    if (log != null && awaited > 0) {
      terminal.notice("Recording to " + log.file());
    }
    if (log != null && awaited > 0 && props.number() == 1) {
      terminal.notice(
          "Waiting for %d robot%s to join the fleet '%s' at %s"
              .formatted(
                  awaited, awaited == 1 ? "" : "s", station.setup().getFleet(), station.address()));
    }
  }
}
