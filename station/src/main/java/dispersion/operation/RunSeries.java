package dispersion.operation;

import static java.util.Objects.requireNonNull;

import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.clock.OperatorGate;
import dispersion.clock.RoundClock;
import dispersion.clock.RunState;
import dispersion.clock.Seat;
import dispersion.console.RunReport;
import dispersion.console.Terminal;
import dispersion.fleet.MqttRun;
import dispersion.fleet.Station;
import dispersion.log.Headers;
import dispersion.log.LogWriter;
import dispersion.proto.Header;
import dispersion.sim.RoundLimit;
import dispersion.sim.Scenario;
import dispersion.task.Gathering;
import dispersion.task.Homes;
import dispersion.watch.Dashboard;
import dispersion.watch.LiveRun;
import dispersion.watch.NextOrders;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes a station through the runs of one command line, and then those that the page orders. */
public final class RunSeries {
  /**
   * What the command line asks for.
   *
   * @param gathersAtEnd whether the robots drive home after the last run too
   * @param gate lasts from run to run, so that a start, a pause or an emergency stop does
   */
  public record Settings(
      String title,
      int runs,
      boolean gathersAtEnd,
      RoundLimit limit,
      boolean json,
      OperatorGate gate) {}

  /** Opens the log of a run, or returns null for none. Runs count from 1. */
  public interface Logs {
    @Nullable LogWriter open(Header header, int run);
  }

  private final Station station;
  private final Settings settings;
  private final Logs logs;
  private final Terminal terminal;
  private final @Nullable Dashboard dashboard;
  private final OperatorPrompt operator;
  private int number;
  private boolean isAwayFromHome;

  /** The run that the page shows. */
  private @Nullable LiveRun shown;

  public RunSeries(
      Station station,
      Settings settings,
      Logs logs,
      Terminal terminal,
      @Nullable Dashboard dashboard) {
    this.station = station;
    this.settings = settings;
    this.logs = logs;
    this.terminal = terminal;
    this.dashboard = dashboard;
    operator = new OperatorPrompt(station.run(), terminal, dashboard != null);
  }

  /** Returns whether the last run went well. With a page, it returns at Ctrl-C. */
  public boolean begin() throws InterruptedException {
    return serve(
        () -> {
          playNew();
          while (number < settings.runs()) {
            Scenario last = station.runState().scenario();
            station.next(new RunState(last.seed(last.seed() + 1)));
            playNew();
          }
        });
  }

  /** The same for a run that is under way. The log is closed when that run ends. */
  public boolean resume(long runId, LogWriter log) throws InterruptedException {
    return serve(() -> play(runId, log));
  }

  private boolean serve(RunReport.Play commanded) throws InterruptedException {
    boolean wentWell = attempt(commanded);
    if (shown == null) {
      return wentWell;
    }
    terminal.notice(Terminal.STAYS_UP);
    while (true) {
      NextOrders.Order order;
      try {
        order = requireNonNull(shown).next().await(isAwayFromHome && !homes().isEmpty());
      } catch (InterruptedException signal) {
        // Here Ctrl-C is the way out, and no failure.
        return wentWell;
      }
      boolean wasCarriedOut = attempt(() -> carryOut(order));
      wentWell = wasCarriedOut && (wentWell || order.run().isPresent());
    }
  }

  /** A failure ends the command only if there is no page to show it on. */
  private boolean attempt(RunReport.Play work) throws InterruptedException {
    try {
      work.run();
      return true;
    } catch (RunFailedException | BadInputException e) {
      if (shown == null) {
        throw e;
      }
      notice(requireNonNull(e.getMessage()));
      return false;
    }
  }

  private void carryOut(NextOrders.Order order) throws InterruptedException {
    station.run().steer(OperatorGate::playUnlessHalted);
    try {
      if (isAwayFromHome) {
        driveHome();
      }
    } finally {
      station.run().stop();
    }
    if (order.run().isPresent()) {
      station.next(new RunState(order.run().get()));
      playNew();
    }
  }

  private void playNew() throws InterruptedException {
    // Only now, so that a broker that cannot be reached leaves no log behind.
    Header header = Headers.of(station.runState().scenario(), station.setup());
    play(header.getRun(), logs.open(header, number + 1));
  }

  private void play(long runId, @Nullable LogWriter log) throws InterruptedException {
    number++;
    RunState runState = station.runState();
    MqttRun run = station.run();
    LiveRun live = new LiveRun(station);
    RunReport report = report(runState, run);
    boolean isLast = number >= settings.runs();
    boolean gathers = !isLast || (settings.gathersAtEnd() && number == settings.runs());
    boolean isOver = false;
    isAwayFromHome = true;
    try (log) {
      announce(log);
      run.announceAnotherRun(!isLast);
      station.start(
          runId,
          (log == null ? live.journal() : log.and(live.journal()))
              .and(entry -> settings.limit().admit(runState.round())),
          settings.gate(),
          text -> notice(live, text));
      try {
        show(live);
        report.ifItFails(() -> run.await(this::glance));
        isOver = true;
        live.end();
        if (gathers) {
          report.printAround(this::driveHome);
        } else {
          report.print();
        }
      } finally {
        run.stop();
        live.end();
        if (log != null && !isOver) {
          notice(
              "To go on from here: dispersion run --resume "
                  + log.file()
                  + (gathers ? " --gather" : ""));
        }
      }
    }
  }

  private RunReport report(RunState runState, MqttRun run) {
    return new RunReport(
            runState.scenario(),
            () -> run.ask(clock -> runState.outcome()),
            terminal,
            settings.json())
        .over(() -> run.ask(RoundClock::ignored), station.bench().orElse(null))
        .upTo(settings.limit())
        .vouching(() -> run.ask(clock -> runState.vouched()))
        .withHealth(() -> run.ask(RoundClock::health));
  }

  private void show(LiveRun live) {
    if (dashboard != null) {
      String address = dashboard.show(settings.title(), live);
      if (shown == null) {
        terminal.notice("Watch at " + address);
      }
      shown = live;
    }
  }

  private void glance() {
    operator.update();
    RunState runState = station.runState();
    terminal.progress(() -> station.run().ask(clock -> runState.progress()));
  }

  /** Where each robot on tape began. Simulated ones are put there by a new run. */
  private Map<String, Integer> homes() {
    RunState runState = station.runState();
    return station
        .run()
        .ask(
            clock ->
                runState.seats().stream()
                    .filter(seat -> seat.isPhysical() && !seat.isSelfParking())
                    .collect(
                        Collectors.toMap(
                            Seat::label, seat -> runState.scenario().start(seat.number()))));
  }

  private void driveHome() throws InterruptedException {
    RunState runState = station.runState();
    if (station.run().ask(clock -> runState.seats().stream().anyMatch(Seat::isSelfParking))) {
      notice("Robots with drivers of their own do not drive home. Take them to the start.");
    }
    Map<String, Integer> homes = homes();
    if (!homes.isEmpty()) {
      notice("The robots drive home.");
      LiveRun live = shown;
      station.start(new Gathering(Homes.of(homes)), settings.gate(), text -> notice(live, text));
      station.run().awaitClock(operator::update);
    }
    isAwayFromHome = false;
  }

  private void notice(String text) {
    notice(shown, text);
  }

  private void notice(@Nullable LiveRun live, String text) {
    if (live != null) {
      live.notice(text);
    }
    terminal.notice(text);
  }

  private void announce(@Nullable LogWriter log) {
    Scenario scenario = station.runState().scenario();
    if (number > settings.runs()) {
      terminal.notice(
          "Run %d, with %s and seed %d."
              .formatted(number, scenario.algorithm().name(), scenario.seed()));
    } else if (settings.runs() > 1) {
      terminal.notice(
          "Run %d of %d, with seed %d.".formatted(number, settings.runs(), scenario.seed()));
    }
    int awaited = station.setup().getExternal();
    if (log != null && (awaited > 0 || number > settings.runs())) {
      terminal.notice("Recording to " + log.file());
    }
    if (log != null && awaited > 0 && number == 1) {
      terminal.notice(
          "Waiting for %d robot%s to join the fleet '%s' at %s"
              .formatted(
                  awaited, awaited == 1 ? "" : "s", station.setup().getFleet(), station.address()));
    }
  }
}
