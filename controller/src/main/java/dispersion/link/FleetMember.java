package dispersion.link;

import static java.util.Objects.requireNonNull;

import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.algorithm.Algorithm;
import dispersion.algorithm.AlgorithmException;
import dispersion.link.Membership.Faulted;
import dispersion.link.Membership.Refused;
import dispersion.link.Membership.Seated;
import dispersion.link.Membership.Unseated;
import dispersion.proto.Admit;
import dispersion.proto.Arrival;
import dispersion.proto.Command;
import dispersion.proto.Fault;
import dispersion.proto.Hello;
import dispersion.proto.Move;
import dispersion.proto.Place;
import dispersion.proto.Refuse;
import dispersion.proto.Route;
import dispersion.proto.Tick;
import dispersion.proto.TripProgress;
import dispersion.proto.Turn;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Carries out a clock's commands and ticks, as far as the robot's {@link Membership} allows.
 *
 * <pre>
 * Unseated          -- admission -------------&gt; Seated
 * Unseated, Seated  -- exception -------------&gt; Faulted
 * any               -- refusal ---------------&gt; Refused
 * any               -- new clock or stand-by -&gt; Unseated, in a new life
 * </pre>
 */
final class FleetMember {
  private final RobotLink.Identity identity;
  private final Body body;
  private final RobotLink.Listener listener;
  private final FollowedClock clock;
  private final StatusSender sender;
  private final TickSubscription ticks;
  private final MoveRunner moves;
  private final TripFollower trips;

  private Membership membership = new Unseated();
  private long ignored;

  FleetMember(
      Bus bus,
      RobotLink.Identity identity,
      Body body,
      Executor motion,
      RobotLink.Listener listener,
      FollowedClock clock) {
    this.identity = identity;
    this.body = body;
    this.listener = listener;
    this.clock = clock;
    sender = new StatusSender(bus, identity);
    ticks = new TickSubscription(bus, identity.topics(), (topic, payload) -> onTick(payload));
    DriveReports reports = new DriveReports();
    moves = new MoveRunner(bus, body, motion, reports);
    trips = new TripFollower(bus, body, motion, reports);
  }

  long life() {
    return sender.life();
  }

  Membership membership() {
    return membership;
  }

  /** The ticks and orders that it has dropped. */
  long ignored() {
    return ignored;
  }

  boolean hasTerminated() {
    return membership instanceof Seated seated && seated.turnTaker().hasTerminated();
  }

  boolean isDriving() {
    return moves.isDriving() || trips.isDriving();
  }

  boolean hasLostItsWay() {
    return trips.isLost();
  }

  // The transitions.

  /** Commands that an earlier clock sent, however late, are addressed to a life that is over. */
  void beginLife() {
    sender.drawNewLife();
    membership = new Unseated();
    ticks.cancel();
  }

  private void takeSeat(Admit admit) {
    Algorithm algorithm = identity.algorithms().apply(admit.getAlgorithm());
    // A move that began under the last clock sets the entry port itself.
    if (!isDriving()) {
      body.assume(admit);
    }
    membership = new Seated(new TurnTaker(algorithm, body, admit.getLast()), null);
    listener.admitted(admit.getPlace());
    ticks.moveTo(admit.getPlace().getNode(), this::sayHello);
  }

  /** A {@code lasting} fault would come again wherever the robot stood. */
  private void fail(RuntimeException cause, boolean lasting) {
    String reason = inWords(cause);
    Fault.Builder fault = Fault.newBuilder().setReason(Wire.reason(reason)).setLasting(lasting);
    Place marker = cause instanceof MoveException wrong ? wrong.found() : null;
    if (marker != null) {
      fault.setFound(marker);
    }
    standDown(new Faulted(fault.build()));
    sayHello();
    listener.faulted(reason);
  }

  void refuse(String reason) {
    if (!(membership instanceof Refused)) {
      standDown(new Refused());
      listener.refused(reason);
    }
  }

  private void standBy() {
    standDown(new Unseated());
    beginLife();
  }

  private void standDown(Membership next) {
    membership = next;
    stopDriving();
    ticks.cancel();
  }

  // What it hears.

  /** Takes a command that is addressed to this life. */
  void onCommand(Command command) {
    switch (command.getOrderCase()) {
      case ADMIT -> obey(() -> onAdmit(command.getAdmit()));
      case MOVE -> obey(() -> onMove(command.getMove()));
      case ROUTE -> obey(() -> onRoute(command.getRoute()));
      case REFUSE -> onRefuse(command.getRefuse());
      case WAIT -> listener.keptWaiting(command.getWait().getReason());
      case ORDER_NOT_SET -> ignored++;
    }
  }

  /** Whatever the algorithm or the hardware throws reaches the operator as a fault. */
  private void obey(Runnable order) {
    if (!membership.takesOrders()) {
      return;
    }
    try {
      order.run();
    } catch (RuntimeException e) {
      fail(e, !(e instanceof RunFailedException));
    }
  }

  private void onAdmit(Admit admit) {
    if (membership instanceof Seated) {
      sayHello();
    } else {
      takeSeat(admit);
    }
  }

  private void onRefuse(Refuse refusal) {
    if (refusal.getStandBy()) {
      standBy();
    } else {
      refuse(refusal.getReason());
    }
  }

  private void onTick(byte[] payload) {
    Tick tick = Wire.parse(Tick.parser(), payload);
    if (tick != null
        && membership instanceof Seated seated
        && tick.getVersion() == Wire.VERSION
        && tick.getClock() == clock.beacon().getClock()
        && ticks.isFor(tick.getNode())
        && seated.turnTaker().understands(tick)) {
      obey(() -> answer(seated.turnTaker(), tick));
    } else {
      ignored++;
    }
  }

  private void answer(TurnTaker turnTaker, Tick tick) {
    Turn turn = turnTaker.answer(tick);
    if (turn != null) {
      sender.turn(tick.getNode(), turn);
    }
  }

  private void onMove(Move move) {
    Arrival last = lastArrival();
    if (last != null && last.getRound() == move.getRound()) {
      reportArrival();
    } else if (!isDriving() && hasDecided(move)) {
      moves.start(move);
    }
  }

  /** A trip that makes no move needs no seat, so that robots can be sent home between runs. */
  private void onRoute(Route route) {
    Move move = route.getMove();
    Arrival last = lastArrival();
    if (!TripFollower.isSound(route)) {
      ignored++;
    } else if (route.hasMove() && last != null && last.getRound() >= move.getRound()) {
      reportArrival();
    } else if (!moves.isDriving() && (!route.hasMove() || hasDecided(move))) {
      trips.onRoute(route);
    }
  }

  private boolean hasDecided(Move move) {
    return membership instanceof Seated seated && seated.turnTaker().decided(move);
  }

  private @Nullable Arrival lastArrival() {
    return membership instanceof Seated seated ? seated.arrival() : null;
  }

  void stopDriving() {
    moves.abandon();
    trips.abandon();
  }

  // What it says.

  void sayHello() {
    if (membership instanceof Faulted faulted) {
      sender.fault(faulted.fault());
    } else if (membership.takesOrders()) {
      Hello.Builder hello =
          Hello.newBuilder()
              .setClock(clock.beacon().getClock())
              .setBeat(clock.beacon().getBeat())
              .setReady(membership instanceof Seated && (ticks.isGranted() || isDriving()));
      body.introduce(hello);
      body.health().ifPresent(hello::setHealth);
      sender.hello(hello);
    }
  }

  void sayGoodbye() {
    sender.goodbye();
  }

  private void reportArrival() {
    Arrival last = lastArrival();
    if (last != null && ticks.isGranted()) {
      sender.arrival(last);
    }
  }

  private static String inWords(RuntimeException cause) {
    boolean hasWords =
        cause instanceof AlgorithmException
            || cause instanceof BadInputException
            || cause instanceof RunFailedException;
    return hasWords ? requireNonNull(cause.getMessage()) : "Its program threw " + cause;
  }

  private final class DriveReports implements TripFollower.Listener {
    @Override
    public void progressed(TripProgress progress) {
      sender.progress(progress);
    }

    @Override
    public void arrived(Move move, Place place) {
      // Without a seat, the clock has changed meanwhile. It will ask for this move again.
      if (membership instanceof Seated seated) {
        Arrival.Builder arrival = Arrival.newBuilder().setRound(move.getRound()).setPlace(place);
        body.health().ifPresent(arrival::setHealth);
        membership = new Seated(seated.turnTaker(), arrival.build());
        ticks.moveTo(place.getNode(), FleetMember.this::reportArrival);
      }
    }

    @Override
    public void failed(RuntimeException cause) {
      fail(cause, false);
    }
  }
}
