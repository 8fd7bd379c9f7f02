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
import dispersion.proto.Entry;
import dispersion.proto.Fault;
import dispersion.proto.Moved;
import dispersion.proto.Status;
import dispersion.proto.Stepped;
import dispersion.sim.Outcome;
import dispersion.track.Tokens;
import java.time.Duration;
import java.util.List;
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
public final class RoundClock {
  /** After this long without progress, all that is unanswered is sent again. */
  private static final int RESEND_MILLIS = 500;

  /** After this long without progress the operator is told why, unless a robot is driving. */
  private static final int NOTICE_MILLIS = 5_000;

  /** After this long without progress the overview says whom the run waits for. */
  private static final int STALL_MILLIS = 1_500;

  /**
   * How a clock is set up.
   *
   * @param run names the run; kept when it is resumed
   * @param clock names this start of the clock; random, and not 0
   * @param hosted the names of the station's own robots, which get the first seats
   * @param timeout how long the run may make no progress before it fails
   */
  public record Settings(
      Topics topics, long run, long clock, List<String> hosted, Duration timeout) {}

  private final Bus bus;
  private final Settings settings;
  private final Ledger ledger;
  private final Journal journal;
  private final Consumer<String> notices;
  private final Lighthouse lighthouse;
  private final Dispatcher dispatcher;
  private final Placement placement;
  private final Roster roster;
  private final Waiting waiting;
  private final Gate gate;
  private final CompletableFuture<Outcome> result = new CompletableFuture<>();

  /** The time for which an answer or arrival has been overdue, and the part of it not paused. */
  private long quietMillis;

  private long idleMillis;
  private long ignored;
  private boolean online = true;

  /** Whether a physical robot has joined that is not one of the station's emulated ones. */
  private boolean realRobots;

  /** Whether the next step is ready, and waits for the gate. Such time does not count as idle. */
  private boolean gated;

  /** Goes on from wherever the ledger stands. */
  public RoundClock(
      Bus bus,
      Settings settings,
      Ledger ledger,
      Journal journal,
      Gate gate,
      Consumer<String> notices) {
    this.gate = gate;
    this.bus = bus;
    this.settings = settings;
    this.ledger = ledger;
    this.journal = journal;
    this.notices = notices;
    Tokens tokens = new Tokens(ledger.scenario().track());
    lighthouse = new Lighthouse(bus, settings.topics(), settings.run(), settings.clock());
    Outbox outbox = new Outbox(bus, settings.topics(), settings.clock(), ledger, tokens);
    placement = new Placement(ledger, tokens);
    roster = new Roster(ledger, placement, lighthouse, outbox, this::commit, notices);
    dispatcher = new Dispatcher(ledger, journal, outbox, roster, gate, this::commit);
    waiting = new Waiting(ledger, roster, placement);
    realRobots = ledger.seats().stream().anyMatch(this::isReal);
    for (int seat = 0; seat < settings.hosted().size(); seat++) {
      roster.reserve(ledger.seats().get(seat), settings.hosted().get(seat));
    }
  }

  /** Subscribes, and then calls the fleet. */
  public void start() {
    // Before the first beacon: after a resume, a real robot may be waiting in mid-move.
    signalMotors();
    Topics topics = settings.topics();
    bus.onPulse(() -> handle(this::onPulse));
    Runnable statuses = () -> listen(topics.everyStatus(), this::onStatus, lighthouse::flash);
    Runnable answers = () -> listen(topics.everySay(), this::onAnswer, statuses);
    listen(topics.clock(), (topic, payload) -> onBeacon(payload), answers);
  }

  /** Completes with the referee's verdict, or with a {@link RunFailedException}. */
  public CompletableFuture<Outcome> result() {
    return result;
  }

  /**
   * The messages dropped as malformed, oversized, or from a stranger, an old life or another run.
   */
  public long ignored() {
    return ignored;
  }

  public Overview.Mode mode() {
    if (result.isDone()) {
      return result.isCompletedExceptionally() ? Overview.Mode.FAILED : Overview.Mode.DONE;
    }
    if (gate.isHalted()) {
      return Overview.Mode.HALTED;
    }
    if (needsStart() && roster.isComplete()) {
      return Overview.Mode.READY;
    }
    if (gate.isPaused()) {
      return Overview.Mode.PAUSED;
    }
    return ledger.round() == 1 && !roster.isComplete()
        ? Overview.Mode.JOINING
        : Overview.Mode.RUNNING;
  }

  public Overview overview() {
    boolean stalled =
        !result.isDone() && (!roster.isComplete() || (!gated && quietMillis >= STALL_MILLIS));
    Set<Seat> awaited = stalled ? Set.copyOf(waiting.seats()) : Set.of();
    String detail =
        stalled
            ? "Waiting for " + (online ? waiting.describe() : "the broker") + "."
            : lighthouse.reason();
    List<Overview.Post> posts =
        ledger.seats().stream().map(seat -> roster.post(seat, awaited.contains(seat))).toList();
    return new Overview(mode(), detail, gate.pace().toMillis() / 1000.0, posts, roster.spares());
  }

  /** Applies an operator's order to the gate, and acts on it at once. */
  public void steer(Consumer<Gate> order) {
    handle(() -> order.accept(gate));
  }

  /**
   * Gives a seat's state to a spare, or throws {@link BadInputException} with the reason why not.
   */
  public void handOver(int seat, String spare) {
    if (seat < 0 || seat >= ledger.seats().size()) {
      throw new BadInputException("There is no seat " + seat + ".");
    }
    handle(() -> roster.handOver(ledger.seats().get(seat), spare));
  }

  /** Stops the fleet, and fails the run. */
  public void fail(String reason) {
    if (!result.isDone()) {
      lighthouse.announce(Beacon.Phase.FAILED, reason);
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
    if (ledger.isOver()) {
      journal.sync();
      lighthouse.announce(Beacon.Phase.DONE, "");
      result.complete(ledger.outcome());
      return;
    }
    signalMotors();
    gated = roster.isComplete() && (needsStart() || dispatcher.dispatch(lighthouse.nowMillis()));
  }

  private void signalMotors() {
    Beacon.Phase phase =
        gate.isHalted() || needsStart() ? Beacon.Phase.HALTED : Beacon.Phase.RUNNING;
    if (phase != lighthouse.phase()) {
      lighthouse.announce(phase, "");
    }
  }

  private boolean needsStart() {
    return realRobots && !gate.isStarted();
  }

  private boolean isReal(Seat seat) {
    return seat.isPhysical() && !settings.hosted().contains(seat.label());
  }

  private void onPulse() {
    lighthouse.pulse();
    if (online != bus.isConnected()) {
      online = !online;
      notices.accept(online ? "The broker is back." : "The broker is lost. Reconnecting.");
    }
    if (online) {
      roster.onPulse();
    } else {
      roster.excuseSilence();
    }
    idleMillis = gated || gate.isPaused() ? 0 : idleMillis + Bus.PULSE_MILLIS;
    quietMillis = gated ? 0 : quietMillis + Bus.PULSE_MILLIS;
    if (idleMillis >= settings.timeout().toMillis()) {
      throw new RunFailedException(
          "Gave up after %d s of waiting for %s."
              .formatted(
                  settings.timeout().toSeconds(), online ? waiting.describe() : "the broker"));
    }
    if (quietMillis > 0 && quietMillis % RESEND_MILLIS == 0 && roster.isComplete()) {
      dispatcher.resend();
    }
    if (idleMillis == NOTICE_MILLIS && online && !isDriving()) {
      notices.accept("Waiting for " + waiting.describe() + ".");
    }
  }

  private boolean isDriving() {
    return roster.isComplete() && ledger.movers().stream().anyMatch(Seat::isPhysical);
  }

  private void onBeacon(byte[] payload) {
    Beacon beacon = Wire.parse(Beacon.parser(), payload);
    if (beacon == null) {
      ignored++;
    } else if (lighthouse.yieldsTo(beacon)) {
      throw new RunFailedException(
          "Another clock is running the fleet '%s' on this broker. Stop it, or choose another --fleet."
              .formatted(settings.topics().fleet()));
    }
  }

  private void onAnswer(String topic, byte[] payload) {
    Answer answer = Wire.parse(Answer.parser(), payload);
    Member member = answer == null ? null : roster.sender(Topics.speaker(topic), answer.getLife());
    if (answer == null || member == null) {
      ignored++;
      return;
    }
    Stepped stepped = ledger.record(member.seat, answer.getTurn());
    if (stepped != null) {
      try {
        commit(Entry.newBuilder().setStepped(stepped).build());
      } catch (AlgorithmException e) {
        throw fault(member, requireNonNull(e.getMessage()));
      }
    }
  }

  private void onStatus(String topic, byte[] payload) {
    Status status = Wire.parse(Status.parser(), payload);
    String name = Topics.reporter(topic);
    if (status == null || status.getVersion() == 0 || !Topics.isName(name)) {
      ignored++;
      return;
    }
    Member member = roster.sender(name, status.getLife());
    if (status.getVersion() != Wire.VERSION) {
      ignored++;
      roster.refuse(name, status.getLife(), Wire.versionClash(status.getVersion(), Wire.VERSION));
    } else if (status.hasHello() && status.getHello().getClock() == settings.clock()) {
      roster.onHello(name, status.getLife(), status.getHello());
    } else if (status.hasGone()) {
      roster.onGone(name);
    } else if (member != null && status.hasArrival()) {
      onArrival(member, status.getArrival());
    } else if (member != null && status.hasFault()) {
      onFault(member, status.getFault());
    } else {
      ignored++;
    }
  }

  private void onArrival(Member member, Arrival arrival) {
    Seat seat = member.seat;
    if (!ledger.isMoving(seat) || arrival.getRound() != ledger.round()) {
      return;
    }
    if (!placement.isDestination(arrival.getPlace(), seat)) {
      throw new RunFailedException(placement.strayed(member.name, seat, arrival.getPlace()));
    }
    Moved moved =
        Moved.newBuilder()
            .setSeat(seat.number)
            .setNode(ledger.destination(seat))
            .setEntryPort(ledger.arrivalPort(seat))
            .build();
    commit(Entry.newBuilder().setMoved(moved).build());
    if (seat.isPhysical()) {
      dispatcher.floorChanged();
    }
  }

  private void onFault(Member member, Fault fault) {
    if (fault.hasFound() && ledger.isMoving(member.seat)) {
      throw new RunFailedException(placement.strayed(member.name, member.seat, fault.getFound()));
    }
    throw fault(member, fault.getReason());
  }

  private RunFailedException fault(Member member, String reason) {
    return new RunFailedException(
        "Robot '%s' %s stopped in round %d. %s"
            .formatted(member.name, placement.whereabouts(member.seat), ledger.round(), reason));
  }

  private void commit(Entry entry) {
    ledger.apply(entry);
    journal.append(entry);
    realRobots |= entry.hasSeated() && isReal(ledger.seats().get(entry.getSeated().getSeat()));
    idleMillis = 0;
    quietMillis = 0;
  }
}
