package dispersion.clock;

import static java.util.Objects.requireNonNull;

import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.algorithm.AlgorithmException;
import dispersion.link.Bus;
import dispersion.link.Topics;
import dispersion.link.Wire;
import dispersion.proto.Answer;
import dispersion.proto.Arrival;
import dispersion.proto.Beacon;
import dispersion.proto.Confirmed;
import dispersion.proto.Entry;
import dispersion.proto.Fault;
import dispersion.proto.Hello;
import dispersion.proto.Incident;
import dispersion.proto.Moved;
import dispersion.proto.Status;
import dispersion.proto.Stepped;
import dispersion.sim.Outcome;
import dispersion.track.Tokens;
import dispersion.traffic.Layout;
import dispersion.traffic.Traffic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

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

  /** How far the check of the robots' places at the end has come. */
  private enum LastCheck {
    NOT_BEGUN,
    ROLL_CALL,
    /** Some cannot be heard, and the operator may vouch for them. */
    OPERATOR_ASKED
  }

  private final Bus bus;
  private final Settings settings;
  private final RunState runState;
  private final Journal journal;
  private final Consumer<String> notices;
  private final BeaconSender beacons;
  private final Dispatcher dispatcher;
  private final TripPlanner trips;
  private final TripOrders orders;
  private final Placement placement;
  private final Roster roster;
  private final PlaceCheck places;
  private final BrokerCheck broker;
  private final AwaitedRobots awaitedRobots;
  private final StallMonitor stalls;
  private final FleetMonitor monitor;
  private final EndAnnouncer endAnnouncer;
  private final OperatorGate gate;
  private final CompletableFuture<Outcome> result = new CompletableFuture<>();
  private LastCheck lastCheck = LastCheck.NOT_BEGUN;
  private long ignored;

  /** Whether a physical robot has joined that is not one of the station's emulated ones. */
  private boolean realRobots;

  /** Whether the next step is ready, and waits for the gate. Such time does not count as idle. */
  private boolean gated;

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
    this.notices = notices;
    Tokens tokens = settings.layout().tokens();
    beacons = new BeaconSender(bus, settings.topics(), settings.run(), settings.clock());
    Outbox outbox = new Outbox(bus, settings.topics(), settings.clock(), runState, tokens);
    placement = new Placement(runState, settings.layout());
    roster = new Roster(runState, placement, beacons, outbox, this::commit, notices);
    trips = new TripPlanner(runState, settings.layout(), roster, this::commit);
    orders = new TripOrders(runState, journal, outbox, roster, this::commit, notices);
    dispatcher = new Dispatcher(runState, journal, outbox, roster, gate, trips);
    places = new PlaceCheck(runState, roster, placement, beacons, this::commit, notices);
    broker = new BrokerCheck(bus, settings.topics(), notices);
    awaitedRobots =
        new AwaitedRobots(runState, roster, placement, places, beacons, settings.topics());
    stalls = new StallMonitor(awaitedRobots, broker, beacons, settings.timeout(), notices);
    monitor = new FleetMonitor(runState, settings.layout(), roster, placement, places, beacons);
    endAnnouncer = new EndAnnouncer(beacons);
    realRobots = runState.seats().stream().anyMatch(this::isReal);
    for (int seat = 0; seat < settings.hosted().size(); seat++) {
      roster.reserve(runState.seats().get(seat), settings.hosted().get(seat));
    }
  }

  @Override
  public void start() {
    // Before the first beacon: after a resume, a real robot may be waiting in mid-move.
    signalMotors();
    Topics topics = settings.topics();
    handle(this::recordControls);
    bus.onPulse(
        () -> {
          if (result.isDone()) {
            endAnnouncer.onPulse();
          }
          handle(this::onPulse);
        });
    Runnable statuses = () -> bus.subscribe(topics.everyStatus(), this::onStatus, beacons::sendNow);
    Runnable answers = () -> listen(topics.everySay(), this::onAnswer, statuses);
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
    return ignored;
  }

  @Override
  public Overview.Mode mode() {
    if (result.isDone()) {
      return result.isCompletedExceptionally() ? Overview.Mode.FAILED : Overview.Mode.DONE;
    }
    if (gate.isHalted()) {
      return Overview.Mode.HALTED;
    }
    if (needsStart() && roster.isComplete() && !runState.isOver()) {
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
    boolean isStalled = goesOn && !gated && stalls.isLongStalled() && !awaitedRobots.isForDriving();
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
        goesOn ? roster.spares() : List.of());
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
    return roster.health().byRobot();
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
          boolean wasPaused = gate.isPaused() || needsStart();
          order.accept(gate);
          // The robots first: a slow disk must not hold up an emergency stop.
          signalMotors();
          recordControls();
          if (gate.requests().isEmpty()) {
            monitor.clearFaults();
            roster.restartFaulty();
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
          roster.handOver(runState.seats().get(seat), spare);
          journal.sync();
        });
  }

  @Override
  public void fail(String reason) {
    if (!result.isDone()) {
      endAnnouncer.begin(Beacon.Phase.FAILED, reason, roster.audience());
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
    gated = false;
    if (roster.isComplete() && runState.displaced().isEmpty()) {
      trips.planParking();
    }
    if (runState.isReadyToConfirm()) {
      confirmPlaces();
    }
    if (runState.isFinished()) {
      journal.sync();
      endAnnouncer.begin(Beacon.Phase.DONE, "", roster.audience());
      result.complete(runState.outcome());
      return;
    }
    signalMotors();
    if (!runState.isOver()
        && roster.isComplete()
        && places.isClear()
        && roster.health().stranded().isEmpty()) {
      gated = needsStart() || dispatcher.dispatch(beacons.nowMillis());
    }
    orders.send();
  }

  /** The verdict rests on the tags that robots read after the last round. */
  private void confirmPlaces() {
    if (lastCheck == LastCheck.NOT_BEGUN) {
      lastCheck = LastCheck.ROLL_CALL;
      places.callRoll();
    }
    List<Seat> unheard = roster.missing().toList();
    if (!places.isClear()) {
      return;
    }
    boolean vouched = lastCheck == LastCheck.OPERATOR_ASKED && !gate.isPaused();
    if (unheard.isEmpty() || vouched) {
      Confirmed.Builder confirmed = Confirmed.newBuilder();
      unheard.forEach(seat -> confirmed.addVouched(seat.number));
      commit(Entry.newBuilder().setConfirmed(confirmed).build());
    } else if (lastCheck == LastCheck.ROLL_CALL && gate.isAttended() && stalls.isLongStalled()) {
      lastCheck = LastCheck.OPERATOR_ASKED;
      for (Seat seat : unheard) {
        ask(
            "Robot '%s' cannot be heard, so its place is not confirmed. Switch it on, or see for yourself that it stands in %s."
                .formatted(seat.label(), placement.bay(seat)));
      }
    }
  }

  private void ask(String advice) {
    gate.request(advice);
    signalMotors();
    recordControls();
    notices.accept(advice);
  }

  private void recordControls() {
    if (!gate.controls().equals(runState.controls())) {
      commit(Entry.newBuilder().setControls(gate.controls()).build());
      journal.sync();
    }
  }

  private void signalMotors() {
    Beacon.Phase phase =
        gate.isHalted() || needsStart() || !gate.requests().isEmpty()
            ? Beacon.Phase.HALTED
            : Beacon.Phase.RUNNING;
    if (phase != beacons.phase()) {
      beacons.announce(phase, "");
    }
  }

  private boolean needsStart() {
    return realRobots && !gate.isStarted();
  }

  private boolean isReal(Seat seat) {
    return seat.isPhysical() && !settings.hosted().contains(seat.label());
  }

  private void onPulse() {
    beacons.pulse();
    if (broker.hears()) {
      roster.onPulse();
    } else {
      roster.excuseSilence();
    }
    monitor.onPulse();
    StallMonitor.Activity activity =
        gated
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
      ignored++;
    } else if (beacon.getClock() == settings.clock()) {
      broker.onOwnBeacon();
    } else {
      beacons.requireNoOlderClock(beacon);
    }
  }

  private void onAnswer(String topic, byte[] payload) {
    Answer answer = Wire.parse(Answer.parser(), payload);
    SeatedRobot member =
        answer == null ? null : roster.sender(Topics.speaker(topic), answer.getLife());
    if (answer == null || member == null) {
      ignored++;
      return;
    }
    Stepped stepped = runState.record(member.seat, answer.getTurn());
    if (stepped != null) {
      try {
        commit(Entry.newBuilder().setStepped(stepped).build());
      } catch (AlgorithmException e) {
        throw new RunFailedException(stopped(member, requireNonNull(e.getMessage())), e);
      }
    }
  }

  private void onStatus(String topic, byte[] payload) {
    Status status = Wire.parse(Status.parser(), payload);
    String name = Topics.reporter(topic);
    broker.onStatus();
    if (!result.isDone()) {
      handle(() -> onStatus(name, status == null ? null : placement.withTokens(status)));
    } else if (status != null && status.hasGoodbye()) {
      endAnnouncer.onGoodbye(name);
    }
  }

  private void onStatus(String name, @Nullable Status status) {
    if (status == null || status.getVersion() == 0 || !Topics.isName(name)) {
      ignored++;
      return;
    }
    SeatedRobot member = roster.sender(name, status.getLife());
    if (status.getVersion() != Wire.VERSION) {
      ignored++;
      roster.refuse(name, status.getLife(), Wire.versionClash(status.getVersion(), Wire.VERSION));
    } else if (status.hasHello() && status.getHello().getClock() == settings.clock()) {
      SeatedRobot beating = roster.onHello(name, status.getLife(), status.getHello());
      if (beating != null) {
        places.onHeartbeat(beating, status.getHello());
        noteDriving(beating, status.getHello());
      }
    } else if (status.hasGone()) {
      roster.onGone(name, status.getGone().getConnection());
    } else if (member != null && status.hasArrival()) {
      onArrival(member, status.getArrival());
    } else if (member != null && status.hasProgress()) {
      if (orders.onProgress(member, status.getProgress())) {
        places.onArrival(member.seat);
      }
    } else if (member != null && status.hasFault()) {
      onFault(member, status.getFault());
    } else {
      ignored++;
    }
  }

  /** A long move does not run into the timeout while its robot says that it is getting on. */
  private void noteDriving(SeatedRobot member, Hello hello) {
    if (runState.isMoving(member.seat) && hello.getPercentDriven() > member.percentDriven) {
      member.percentDriven = Math.min(100, hello.getPercentDriven());
      stalls.onProgress();
    }
  }

  private void onArrival(SeatedRobot member, Arrival arrival) {
    Seat seat = member.seat;
    if (!runState.isMoving(seat)
        || !orders.mayArrive(seat)
        || arrival.getRound() != runState.round()) {
      return;
    }
    if (!placement.isDestination(arrival.getPlace(), seat)) {
      onMishap(member, placement.strayed(member.name, seat, arrival.getPlace()));
      return;
    }
    Moved moved =
        Moved.newBuilder()
            .setSeat(seat.number)
            .setNode(runState.destination(seat))
            .setEntryPort(runState.arrivalPort(seat))
            .build();
    commit(Entry.newBuilder().setMoved(moved).build());
    if (seat.isPhysical()) {
      member.percentDriven = 0;
      places.onArrival(seat);
      roster.health().hear(seat, arrival.getHealth());
    }
  }

  private void onFault(SeatedRobot member, Fault fault) {
    boolean strayed = fault.hasFound() && runState.isMoving(member.seat) && member.seat.mayDrive();
    String reason =
        strayed
            ? placement.strayed(member.name, member.seat, fault.getFound())
            : stopped(member, fault.getReason());
    if (fault.getLasting()) {
      throw new RunFailedException(reason);
    }
    onMishap(member, reason);
  }

  /** A person can put a physical robot back in its bay. Without one, the run fails. */
  private void onMishap(SeatedRobot member, String reason) {
    if (!member.seat.isPhysical() || !gate.isAttended()) {
      throw new RunFailedException(reason);
    }
    if (roster.onFault(member)) {
      String advice = "%s Put the robot in %s.".formatted(reason, placement.bayByHand(member.seat));
      monitor.onFault(member.seat, advice);
      commit(Incidents.of(member.seat, Incident.Kind.FAULT, reason));
      ask(advice);
    }
  }

  private String stopped(SeatedRobot member, String reason) {
    return "Robot '%s' %s stopped in round %d. %s"
        .formatted(member.name, placement.whereabouts(member.seat), runState.round(), reason);
  }

  private void commit(Entry entry) {
    runState.apply(entry);
    journal.append(entry);
    realRobots |= entry.hasSeated() && isReal(runState.seats().get(entry.getSeated().getSeat()));
    if (!entry.hasIncident()) {
      stalls.onProgress();
    }
  }
}
