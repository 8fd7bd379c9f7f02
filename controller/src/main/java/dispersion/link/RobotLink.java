package dispersion.link;

import dispersion.Algorithms;
import dispersion.algorithm.Algorithm;
import dispersion.proto.Beacon;
import dispersion.proto.Command;
import dispersion.proto.Gone;
import dispersion.proto.Place;
import dispersion.proto.Status;
import java.security.SecureRandom;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;

/**
 * Joins one robot to a fleet: follows a clock, answers its ticks, and moves when told. It only ever
 * replies, and the clock repeats what goes unanswered, so lost messages need no handling here.
 *
 * <p>This class passes beacons, commands and pulses to the parts: {@code FollowedClock} knows the
 * clock, {@code FleetMember} obeys it, and {@code MissedMessageMonitor} finds what goes unheard.
 *
 * <p>Everything runs on the bus's thread, except moves, which run on {@code motion}.
 */
public final class RobotLink {
  /** A clock that is silent for this long is lost: motors stop, and another may be followed. */
  public static final int SILENCE_MILLIS = 3_000;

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
  private final Listener listener;
  private final FollowedClock clock;
  private final FleetMember member;
  private final MissedMessageMonitor missed;
  private long ignored;

  public RobotLink(Bus bus, Identity identity, Body body, Executor motion, Listener listener) {
    this.bus = bus;
    this.identity = identity;
    this.body = body;
    this.listener = listener;
    clock = new FollowedClock(identity.follows());
    member = new FleetMember(bus, identity, body, motion, listener, clock);
    missed = new MissedMessageMonitor(bus, clock, member);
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
    return ignored + member.ignored();
  }

  private void onPulse() {
    clock.pulse();
    holdOrReleaseMotors();
    boolean inRun = clock.isInRun() && !(member.membership() instanceof Membership.Refused);
    if ((inRun || clock.announcesAnotherRun()) && clock.isJustLost()) {
      listener.silent(member.hasTerminated());
    }
    if (missed.pulse(inRun)) {
      listener.unanswered(
          "The station's beacons arrive, but other messages between it and '%s' do not. Check that the broker's access rules allow %s."
              .formatted(identity.name(), identity.topics().all()));
    }
  }

  private void holdOrReleaseMotors() {
    if (!bus.isConnected() || clock.isLost()) {
      body.hold("the link to the station is lost");
    } else if (clock.beacon().getPhase() != Beacon.Phase.RUNNING) {
      body.hold("the station has stopped the fleet");
    } else {
      body.release();
    }
  }

  private void onBeacon(byte[] payload) {
    Beacon beacon = Wire.parse(Beacon.parser(), payload);
    if (beacon == null || beacon.getVersion() == 0 || beacon.getClock() == 0) {
      ignored++;
      return;
    }
    switch (clock.classify(beacon)) {
      case FOREIGN -> ignored++;
      case STALE -> {}
      case NEW_CLOCK -> {
        member.beginLife();
        if (beacon.getRun() != clock.beacon().getRun()) {
          member.stopDriving();
        }
        listener.following();
        follow(beacon);
      }
      case AFTER_SILENCE -> {
        listener.following();
        follow(beacon);
      }
      case NEXT -> follow(beacon);
    }
  }

  private void follow(Beacon beacon) {
    boolean wasOver = clock.isOver();
    clock.accept(beacon);
    missed.onBeacon(beacon);
    holdOrReleaseMotors();
    if (beacon.getVersion() != Wire.VERSION) {
      // The hello tells the operator at the station, and the refusal the one at the robot.
      member.sayHello();
      member.refuse(Wire.versionClash(Wire.VERSION, beacon.getVersion()));
    } else if (!clock.isOver()) {
      member.sayHello();
    } else {
      member.sayGoodbye();
      if (!wasOver && !clock.announcesAnotherRun()) {
        listener.ended(beacon.getPhase() == Beacon.Phase.DONE, beacon.getReason());
      }
    }
  }

  private void onCommand(byte[] payload) {
    Command command = Wire.parse(Command.parser(), payload);
    if (command == null
        || command.getLife() != member.life()
        || command.getVersion() != Wire.VERSION) {
      ignored++;
      return;
    }
    missed.onCommand();
    member.onCommand(command);
  }
}
