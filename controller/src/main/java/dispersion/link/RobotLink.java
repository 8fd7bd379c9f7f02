package dispersion.link;

import static java.util.Objects.requireNonNull;

import dispersion.Algorithms;
import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.algorithm.Algorithm;
import dispersion.algorithm.AlgorithmException;
import dispersion.proto.Admit;
import dispersion.proto.Answer;
import dispersion.proto.Arrival;
import dispersion.proto.Beacon;
import dispersion.proto.Command;
import dispersion.proto.Fault;
import dispersion.proto.Gone;
import dispersion.proto.Goodbye;
import dispersion.proto.Hello;
import dispersion.proto.Move;
import dispersion.proto.Place;
import dispersion.proto.Refuse;
import dispersion.proto.Route;
import dispersion.proto.Status;
import dispersion.proto.Tick;
import dispersion.proto.TripProgress;
import dispersion.proto.Turn;
import java.security.SecureRandom;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Joins one robot to a fleet: follows a clock, answers its ticks, and moves when told. It only ever
 * replies, and the clock repeats what goes unanswered, so lost messages need no handling here.
 *
 * <p>Everything runs on the bus's thread, except moves, which run on {@code motion}.
 */
public final class RobotLink {
  /** A clock that is silent for this long is lost: motors stop, and another may be followed. */
  public static final int SILENCE_MILLIS = 3_000;

  /** Beacons come once a second. */
  private static final int LATE_BEACON_MILLIS = 1_200;

  /** Is told what a person beside the robot would want to know. */
  public interface Listener {
    /** A clock is heard, for the first time or again. */
    default void following() {}

    /** The clock has fallen silent before the end of its run. */
    default void silent(boolean terminated) {}

    /** The robot has a seat, at that place. */
    default void admitted(Place place) {}

    /** The run is over, well or badly. The link waits for the next. */
    default void ended(boolean done, String reason) {}

    /** The station has no seat for the robot as it stands. It may say so again and again. */
    default void keptWaiting(String reason) {}

    /** The station turned the robot away. */
    default void refused(String reason) {}

    default void faulted(String reason) {}

    /** The clock is heard and does not answer, even on a new connection. */
    default void unanswered(String advice) {}
  }

  /**
   * Who the robot is.
   *
   * @param follows which clocks it may follow
   * @param lives gives random numbers that name its lives
   * @param algorithms finds the algorithm that an admission names
   */
  public record Identity(
      Topics topics,
      String name,
      LongPredicate follows,
      LongSupplier lives,
      Function<String, Algorithm> algorithms) {
    public Identity {
      Topics.requireName("robot", name);
    }

    /** A robot that follows whichever clock its fleet has. */
    public Identity(Topics topics, String name) {
      this(topics, name, clock -> true, new SecureRandom()::nextLong, Algorithms::named);
    }
  }

  private final Bus bus;
  private final Identity identity;
  private final Body body;
  private final Executor motion;
  private final Listener listener;
  private final TickSubscription ticks;
  private final ConnectionWatchdog watchdog;
  private final TripFollower trips;

  /** The latest beacon of the clock followed; the empty one before the first. */
  private Beacon beacon = Beacon.getDefaultInstance();

  private long silentMillis = SILENCE_MILLIS;
  private long life;
  private boolean refused;
  private @Nullable TurnTaker turnTaker;
  private @Nullable Fault fault;

  /** Whether the clock has replied to this life since the last beacon. */
  private boolean answered;

  /** Whether the last beacon named this life as late. */
  private boolean overdue;

  /** The whole move under way, which outlasts a change of clock, and the last one finished. */
  private @Nullable Move driving;

  private @Nullable Arrival arrival;
  private long ignored;

  public RobotLink(Bus bus, Identity identity, Body body, Executor motion, Listener listener) {
    this.bus = bus;
    this.identity = identity;
    this.body = body;
    this.motion = motion;
    this.listener = listener;
    ticks = new TickSubscription(bus, identity.topics(), (topic, payload) -> onTick(payload));
    watchdog = new ConnectionWatchdog(bus);
    trips = new TripFollower(bus, body, motion, new TripReports());
    life = identity.lives().getAsLong();
  }

  /** The status that a broker publishes for a robot whose connection breaks. */
  public static byte[] lastWill(long connection) {
    return Status.newBuilder()
        .setVersion(Wire.VERSION)
        .setGone(Gone.newBuilder().setConnection(connection))
        .build()
        .toByteArray();
  }

  /** Begins to listen for a clock, and runs {@code listening} once a beacon would be heard. */
  public void start(Runnable listening) {
    Topics topics = identity.topics();
    bus.onPulse(this::onPulse);
    // Commands first: the reply to the first hello must not be missed.
    bus.subscribe(
        topics.command(identity.name()),
        (topic, payload) -> onCommand(payload),
        () -> bus.subscribe(topics.clock(), (topic, payload) -> onBeacon(payload), listening));
  }

  /** The messages dropped as malformed, or as meant for another run, life or node. */
  public long ignored() {
    return ignored;
  }

  private void onPulse() {
    silentMillis += Bus.PULSE_MILLIS;
    steerMotors();
    boolean inRun = beacon.getClock() != 0 && !isOver(beacon) && !refused;
    if ((inRun || awaitsAnotherRun(beacon)) && silentMillis == SILENCE_MILLIS) {
      listener.silent(turnTaker != null && turnTaker.hasTerminated());
    }
    boolean missesBeacons = silentMillis > LATE_BEACON_MILLIS;
    boolean reconnects = watchdog.pulse(inRun && (missesBeacons || missesOrders()));
    if (reconnects && watchdog.reconnects() == 2 && !missesBeacons) {
      listener.unanswered(
          "The station's beacons arrive, but other messages between it and '%s' do not. Check that the broker's access rules allow %s."
              .formatted(identity.name(), identity.topics().all()));
    }
  }

  /** Whether the clock is known to be sending this robot something that it does not hear. */
  private boolean missesOrders() {
    if (fault != null || isDriving()) {
      return false;
    }
    // One that has lost its way is late until it may search, and hears its route meanwhile.
    return turnTaker == null
        ? beacon.getAnswersHellos() && !answered
        : overdue && !(trips.isLost() && answered);
  }

  private void steerMotors() {
    if (!bus.isConnected() || silentMillis >= SILENCE_MILLIS) {
      body.hold("the link to the station is lost");
    } else if (beacon.getPhase() != Beacon.Phase.RUNNING) {
      body.hold("the station has stopped the fleet");
    } else {
      body.release();
    }
  }

  private void onBeacon(byte[] payload) {
    Beacon heard = Wire.parse(Beacon.parser(), payload);
    if (heard == null || heard.getVersion() == 0 || heard.getClock() == 0) {
      ignored++;
      return;
    }
    if (heard.getClock() != beacon.getClock()) {
      boolean free = silentMillis >= SILENCE_MILLIS || isOver(beacon);
      if (!free || isOver(heard) || !identity.follows().test(heard.getClock())) {
        ignored++;
        return;
      }
      beginLife(heard);
    } else if (heard.getBeat() <= beacon.getBeat()) {
      return;
    }
    boolean wasOver = isOver(beacon) && heard.getClock() == beacon.getClock();
    if (silentMillis >= SILENCE_MILLIS || heard.getClock() != beacon.getClock()) {
      listener.following();
    }
    beacon = heard;
    silentMillis = 0;
    answered = false;
    overdue = heard.getOverdueList().contains(life);
    steerMotors();
    if (heard.getVersion() != Wire.VERSION) {
      // The hello tells the operator at the station, and the refusal the one at the robot.
      sayHello();
      refuse(Wire.versionClash(Wire.VERSION, heard.getVersion()));
    } else if (!isOver(heard)) {
      sayHello();
    } else {
      report(status().setGoodbye(Goodbye.getDefaultInstance()));
      if (!wasOver && !awaitsAnotherRun(heard)) {
        listener.ended(heard.getPhase() == Beacon.Phase.DONE, heard.getReason());
      }
    }
  }

  private static boolean awaitsAnotherRun(Beacon beacon) {
    return beacon.getPhase() == Beacon.Phase.DONE && beacon.getAnotherRun();
  }

  private static boolean isOver(Beacon beacon) {
    return beacon.getPhase() == Beacon.Phase.DONE || beacon.getPhase() == Beacon.Phase.FAILED;
  }

  /** Commands that an earlier clock sent, however late, are addressed to a life that is over. */
  private void beginLife(Beacon first) {
    life = identity.lives().getAsLong();
    refused = false;
    turnTaker = null;
    fault = null;
    arrival = null;
    ticks.cancel();
    if (first.getRun() != beacon.getRun()) {
      stopDriving();
    }
  }

  private void sayHello() {
    if (refused) {
      return;
    }
    if (fault != null) {
      report(status().setFault(fault));
      return;
    }
    Hello.Builder hello =
        Hello.newBuilder()
            .setClock(beacon.getClock())
            .setBeat(beacon.getBeat())
            .setConnection(bus.connection())
            .setReady(turnTaker != null && (ticks.isGranted() || isDriving()));
    body.introduce(hello);
    body.health().ifPresent(hello::setHealth);
    report(status().setHello(hello));
  }

  private void onCommand(byte[] payload) {
    Command command = Wire.parse(Command.parser(), payload);
    if (command == null || command.getLife() != life || command.getVersion() != Wire.VERSION) {
      ignored++;
      return;
    }
    answered = true;
    switch (command.getOrderCase()) {
      case ADMIT -> guarded(() -> onAdmit(command.getAdmit()));
      case MOVE -> guarded(() -> onMove(command.getMove()));
      case ROUTE -> guarded(() -> onRoute(command.getRoute()));
      case REFUSE -> onRefuse(command.getRefuse());
      case WAIT -> listener.keptWaiting(command.getWait().getReason());
      case ORDER_NOT_SET -> ignored++;
    }
  }

  private void onAdmit(Admit admit) {
    if (turnTaker != null) {
      sayHello();
      return;
    }
    Algorithm algorithm = identity.algorithms().apply(admit.getAlgorithm());
    // A move that began under the last clock sets the entry port itself.
    if (!isDriving()) {
      body.assume(admit);
    }
    turnTaker = new TurnTaker(algorithm, body, admit.getLast());
    listener.admitted(admit.getPlace());
    ticks.moveTo(admit.getPlace().getNode(), this::sayHello);
  }

  private void onTick(byte[] payload) {
    Tick tick = Wire.parse(Tick.parser(), payload);
    TurnTaker playing = turnTaker;
    if (tick == null
        || playing == null
        || tick.getVersion() != Wire.VERSION
        || tick.getClock() != beacon.getClock()
        || !ticks.isFor(tick.getNode())
        || !playing.understands(tick)) {
      ignored++;
      return;
    }
    guarded(() -> answer(playing, tick));
  }

  private void answer(TurnTaker playing, Tick tick) {
    Turn turn = playing.answer(tick);
    if (turn != null) {
      Answer answer =
          Answer.newBuilder().setVersion(Wire.VERSION).setLife(life).setTurn(turn).build();
      bus.publish(identity.topics().say(tick.getNode(), identity.name()), answer.toByteArray());
    }
  }

  private void onMove(Move move) {
    if (arrival != null && arrival.getRound() == move.getRound()) {
      reportArrival();
    } else if (!isDriving() && turnTaker != null && turnTaker.decided(move)) {
      driving = move;
      body.route(move);
      motion.execute(() -> drive(move));
    }
  }

  /** A trip that makes no move needs no seat, so that robots can be sent home between runs. */
  private void onRoute(Route route) {
    Move move = route.getMove();
    if (!TripFollower.isSound(route)) {
      ignored++;
    } else if (route.hasMove() && arrival != null && arrival.getRound() >= move.getRound()) {
      reportArrival();
    } else if (driving == null
        && (!route.hasMove() || (turnTaker != null && turnTaker.decided(move)))) {
      trips.onRoute(route);
    }
  }

  private boolean isDriving() {
    return driving != null || trips.isDriving();
  }

  /** Runs on {@code motion}. */
  private void drive(Move move) {
    try {
      body.move(move.getPort());
      Place place = body.place();
      bus.execute(() -> afterMove(move, () -> arrive(move, place)));
    } catch (RuntimeException e) {
      bus.execute(() -> afterMove(move, () -> fail(e, false)));
    }
  }

  @SuppressWarnings("ReferenceEquality") // An equal move of another run is another move.
  private void afterMove(Move move, Runnable then) {
    if (driving == move) {
      driving = null;
      then.run();
    }
  }

  private void arrive(Move move, Place place) {
    // Without a part, the clock has changed meanwhile. It will ask for this move again.
    if (turnTaker != null) {
      Arrival.Builder arrived = Arrival.newBuilder().setRound(move.getRound()).setPlace(place);
      body.health().ifPresent(arrived::setHealth);
      arrival = arrived.build();
      ticks.moveTo(place.getNode(), this::reportArrival);
    }
  }

  private void reportArrival() {
    if (arrival != null && ticks.isGranted()) {
      report(status().setArrival(arrival));
    }
  }

  private void onRefuse(Refuse refusal) {
    if (refusal.getStandBy()) {
      standDown();
      beginLife(beacon);
    } else {
      refuse(refusal.getReason());
    }
  }

  private void refuse(String reason) {
    if (!refused) {
      refused = true;
      standDown();
      listener.refused(reason);
    }
  }

  /** Whatever the algorithm or the hardware throws reaches the operator as a fault. */
  private void guarded(Runnable task) {
    if (refused || fault != null) {
      return;
    }
    try {
      task.run();
    } catch (RuntimeException e) {
      fail(e, !(e instanceof RunFailedException));
    }
  }

  /** A {@code lasting} fault would come again wherever the robot stood. */
  private void fail(RuntimeException cause, boolean lasting) {
    boolean inWords =
        cause instanceof AlgorithmException
            || cause instanceof BadInputException
            || cause instanceof RunFailedException;
    String reason = inWords ? requireNonNull(cause.getMessage()) : "Its program threw " + cause;
    Fault.Builder found = Fault.newBuilder().setReason(Wire.reason(reason)).setLasting(lasting);
    Place marker = cause instanceof MoveException wrong ? wrong.found() : null;
    if (marker != null) {
      found.setFound(marker);
    }
    fault = found.build();
    standDown();
    sayHello();
    listener.faulted(reason);
  }

  private void standDown() {
    stopDriving();
    turnTaker = null;
    ticks.cancel();
  }

  private void stopDriving() {
    if (driving != null) {
      body.abandonMove();
      driving = null;
    }
    trips.abandon();
  }

  private final class TripReports implements TripFollower.Listener {
    @Override
    public void progressed(TripProgress progress) {
      report(status().setProgress(progress));
    }

    @Override
    public void arrived(Move move, Place place) {
      arrive(move, place);
    }

    @Override
    public void failed(RuntimeException cause) {
      fail(cause, false);
    }
  }

  private Status.Builder status() {
    return Status.newBuilder().setVersion(Wire.VERSION).setLife(life);
  }

  private void report(Status.Builder status) {
    bus.publish(identity.topics().status(identity.name()), status.build().toByteArray());
  }
}
