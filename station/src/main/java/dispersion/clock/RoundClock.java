package dispersion.clock;

import static java.util.Objects.requireNonNull;

import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.link.Bus;
import dispersion.link.Topics;
import dispersion.link.Wire;
import dispersion.proto.Beacon;
import dispersion.proto.Entry;
import dispersion.proto.Status;
import dispersion.sim.Outcome;
import dispersion.traffic.Layout;
import dispersion.traffic.Traffic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Keeps a fleet in step. It ticks each busy node, waits for every answer, puts what was said into
 * the next tick, and lets robots move when all nodes are done. Time only ever makes it ask again,
 * warn or give up; it never changes a result.
 *
 * <p>Every method must be called from a task of the bus.
 */
public final class RoundClock implements FleetClock {
  /**
   * How a clock is set up.
   *
   * @param run names the run; kept when it is resumed
   * @param clock names this start of the clock; random, and not 0
   * @param hosted the names of the station's own robots, which get the first seats
   * @param timeout how long the run may make no progress before it fails
   */
  public record Settings(
      Topics topics, long run, long clock, List<String> hosted, Duration timeout, Layout layout) {}

  /** Where the run's next step stands. */
  private enum NextStep {
    /** Robots have yet to join, answer or arrive. */
    AWAITS_ROBOTS,
    /** It is ready, and waits for the operator or the pace. Such time does not count as idle. */
    AWAITS_GATE
  }

  private final Bus bus;
  private final Settings settings;
  private final RunState runState;
  private final Journal journal;
  private final OperatorGate gate;
  private final BeaconSender beacons;
  private final RunControls controls;
  private final Roster roster;
  private final HealthMonitor health;
  private final Admission admission;
  private final LivenessMonitor liveness;
  private final TripPlanner trips;
  private final TripOrders orders;
  private final Dispatcher dispatcher;
  private final PlaceCheck places;
  private final BrokerCheck broker;
  private final AwaitedRobots awaitedRobots;
  private final StallMonitor stalls;
  private final FleetMonitor monitor;
  private final FinalPlaceCheck finalCheck;
  private final RobotMessages messages;
  private final EndAnnouncer endAnnouncer;
  private final CompletableFuture<Outcome> result = new CompletableFuture<>();
  private NextStep nextStep = NextStep.AWAITS_ROBOTS;
  private long malformedBeacons;

  /** Goes on from wherever the run state stands. */
  public RoundClock(
      Bus bus,
      Settings settings,
      RunState runState,
      Journal journal,
      OperatorGate gate,
      Consumer<String> notices) {
    this.gate = gate;
    this.bus = bus;
    this.settings = settings;
    this.runState = runState;
    this.journal = journal;
    Layout layout = settings.layout();
    Consumer<Entry> commit = this::commit;
    Outbox outbox = new Outbox(bus, settings.topics(), settings.clock(), runState, layout.tokens());
    Placement placement = new Placement(runState, layout);
    beacons = new BeaconSender(bus, settings.topics(), settings.run(), settings.clock());
    controls =
        new RunControls(gate, runState, settings.hosted(), beacons, journal, commit, notices);

    roster = new Roster(runState);
    health = new HealthMonitor(runState, placement, beacons, notices);
    admission =
        new Admission(runState, roster, health, placement, beacons, outbox, commit, notices);
    liveness = new LivenessMonitor(roster, health, placement, beacons, outbox, commit, notices);

    trips = new TripPlanner(runState, layout, roster, health, admission, commit);
    orders = new TripOrders(runState, journal, outbox, roster, commit, notices);
    dispatcher = new Dispatcher(runState, journal, outbox, roster, gate, trips);
    places = new PlaceCheck(runState, roster, health, placement, beacons, commit, notices);

    broker = new BrokerCheck(bus, settings.topics(), notices);
    awaitedRobots =
        new AwaitedRobots(runState, roster, health, placement, places, beacons, settings.topics());
    stalls = new StallMonitor(awaitedRobots, broker, beacons, settings.timeout(), notices);
    monitor = new FleetMonitor(runState, layout, roster, health, placement, places, beacons);

    MoveReports moves =
        new MoveReports(
            runState, placement, orders, places, health, liveness, monitor, controls, stalls,
            commit);
    RobotMessages.Parts parts =
        new RobotMessages.Parts(roster, admission, liveness, places, orders, moves);
    messages = new RobotMessages(settings.clock(), runState, placement, parts, commit);
    finalCheck = new FinalPlaceCheck(roster, places, placement, gate, controls, stalls, commit);
    endAnnouncer = new EndAnnouncer(beacons);
    for (int seat = 0; seat < settings.hosted().size(); seat++) {
      roster.reserve(runState.seats().get(seat), settings.hosted().get(seat));
    }
  }

  @Override
  public void start() {
    // Before the first beacon: after a resume, a real robot may be waiting in mid-move.
    controls.signalMotors();
    Topics topics = settings.topics();
    handle(controls::record);
    bus.onPulse(
        () -> {
          if (result.isDone()) {
            endAnnouncer.onPulse();
          }
          handle(this::onPulse);
        });
    Runnable statuses = () -> bus.subscribe(topics.everyStatus(), this::onStatus, beacons::sendNow);
    Runnable answers = () -> listen(topics.everySay(), messages::onAnswer, statuses);
    listen(topics.clock(), (topic, payload) -> onBeacon(payload), answers);
  }

  /** Completes with the referee's verdict, or with a {@link RunFailedException}. */
  @Override
  public CompletableFuture<Outcome> result() {
    return result;
  }

  @Override
  public void announceAnotherRun() {
    beacons.announceAnotherRun();
  }

  @Override
  public CompletableFuture<Void> ended() {
    return endAnnouncer.told();
  }

  /**
   * The messages dropped as malformed, oversized, or from a stranger, an old life or another run.
   */
  public long ignored() {
    return malformedBeacons + messages.ignored();
  }

  @Override
  public Overview.Mode mode() {
    if (result.isDone()) {
      return result.isCompletedExceptionally() ? Overview.Mode.FAILED : Overview.Mode.DONE;
    }
    if (gate.isHalted()) {
      return Overview.Mode.HALTED;
    }
    if (controls.needsStart() && roster.isComplete() && !runState.isOver()) {
      return Overview.Mode.READY;
    }
    if (gate.isPaused()) {
      return Overview.Mode.PAUSED;
    }
    return runState.round() == 1 && !roster.isComplete()
        ? Overview.Mode.JOINING
        : Overview.Mode.RUNNING;
  }

  public Overview overview() {
    boolean goesOn = !result.isDone();
    boolean lacksRobots = !roster.isComplete() || !runState.displaced().isEmpty();
    boolean isStalled =
        goesOn
            && nextStep == NextStep.AWAITS_ROBOTS
            && stalls.isLongStalled()
            && !awaitedRobots.isForDriving();
    Optional<String> brokerFault =
        goesOn && (lacksRobots || stalls.isStalled()) ? stalls.brokerFault() : Optional.empty();
    boolean blamesRobots = isStalled && !lacksRobots && brokerFault.isEmpty();
    return new Overview(
        mode(),
        brokerFault.map(fault -> "Waiting for " + fault + ".").orElse(beacons.reason()),
        goesOn && (lacksRobots || isStalled) ? "Waiting for " + awaitedRobots.describe() + "." : "",
        request(),
        gate.pace().toMillis() / 1000.0,
        monitor.seats(
            blamesRobots ? Set.copyOf(awaitedRobots.seats()) : Set.of(), runState.isFinished()),
        goesOn ? admission.spares() : List.of());
  }

  @Override
  public void recheck() {
    handle(
        () -> {
          monitor.restartTimers();
          orders.repeat();
          beacons.sendNow();
        });
  }

  /** What the robots that report on their health said last, by name. */
  public Map<String, Overview.Health> health() {
    return health.byRobot();
  }

  @Override
  public Map<String, Traffic.Order> orders() {
    return orders.byRobot();
  }

  @Override
  public String request() {
    return result.isDone() ? "" : String.join(" ", gate.requests());
  }

  @Override
  public void steer(Consumer<OperatorGate> order) {
    handle(
        () -> {
          boolean wasPaused = gate.isPaused() || controls.needsStart();
          order.accept(gate);
          // The robots first: a slow disk must not hold up an emergency stop.
          controls.signalMotors();
          controls.record();
          if (gate.requests().isEmpty()) {
            monitor.clearFaults();
            liveness.restartFaulty();
          }
          if (wasPaused) {
            places.callRoll();
          }
        });
  }

  /**
   * Gives a seat's state to a spare, or throws {@link BadInputException} with the reason why not.
   */
  public void handOver(int seat, String spare) {
    if (seat < 0 || seat >= runState.seats().size()) {
      throw new BadInputException("There is no seat " + seat + ".");
    }
    handle(
        () -> {
          admission.handOver(runState.seats().get(seat), spare);
          journal.sync();
        });
  }

  @Override
  public void fail(String reason) {
    if (!result.isDone()) {
      endAnnouncer.begin(Beacon.Phase.FAILED, reason, admission.audience());
      result.completeExceptionally(new RunFailedException(reason));
    }
  }

  private void listen(String filter, Bus.Listener listener, Runnable granted) {
    bus.subscribe(
        filter, (topic, payload) -> handle(() -> listener.received(topic, payload)), granted);
  }

  private void handle(Runnable event) {
    if (result.isDone()) {
      return;
    }
    try {
      event.run();
      advance();
    } catch (RunFailedException e) {
      fail(requireNonNull(e.getMessage()));
    }
  }

  /** Sends whatever the last event has made due. */
  private void advance() {
    nextStep = NextStep.AWAITS_ROBOTS;
    if (roster.isComplete() && runState.displaced().isEmpty()) {
      trips.planParking();
    }
    if (runState.isReadyToConfirm()) {
      finalCheck.advance();
    }
    if (runState.isFinished()) {
      journal.sync();
      endAnnouncer.begin(Beacon.Phase.DONE, "", admission.audience());
      result.complete(runState.outcome());
      return;
    }
    controls.signalMotors();
    if (!runState.isOver()
        && roster.isComplete()
        && places.isClear()
        && health.stranded().isEmpty()) {
      boolean isGated = controls.needsStart() || dispatcher.dispatch(beacons.nowMillis());
      nextStep = isGated ? NextStep.AWAITS_GATE : NextStep.AWAITS_ROBOTS;
    }
    orders.send();
  }

  private void onPulse() {
    beacons.pulse();
    if (broker.hears()) {
      liveness.onPulse();
    } else {
      liveness.excuseSilence();
    }
    monitor.onPulse();
    StallMonitor.Activity activity =
        nextStep == NextStep.AWAITS_GATE
            ? StallMonitor.Activity.GATED
            : gate.isPaused() ? StallMonitor.Activity.PAUSING : StallMonitor.Activity.PLAYING;
    if (stalls.onPulse(activity)) {
      orders.repeat();
      if (roster.isComplete()) {
        dispatcher.resend();
      }
    }
  }

  private void onBeacon(byte[] payload) {
    Beacon beacon = Wire.parse(Beacon.parser(), payload);
    if (beacon == null) {
      malformedBeacons++;
    } else if (beacon.getClock() == settings.clock()) {
      broker.onOwnBeacon();
    } else {
      beacons.requireNoOlderClock(beacon);
    }
  }

  private void onStatus(String topic, byte[] payload) {
    Status status = Wire.parse(Status.parser(), payload);
    String name = Topics.reporter(topic);
    broker.onStatus();
    if (!result.isDone()) {
      handle(() -> messages.onStatus(name, status));
    } else if (status != null && status.hasGoodbye()) {
      endAnnouncer.onGoodbye(name);
    }
  }

  private void commit(Entry entry) {
    runState.apply(entry);
    journal.append(entry);
    if (entry.hasSeated()) {
      controls.onSeated(runState.seats().get(entry.getSeated().getSeat()));
    }
    if (!entry.hasIncident()) {
      stalls.onProgress();
    }
  }
}
