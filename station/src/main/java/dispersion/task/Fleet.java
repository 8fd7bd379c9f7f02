package dispersion.task;

import static java.util.Objects.requireNonNull;

import dispersion.clock.BeaconSender;
import dispersion.proto.Command;
import dispersion.proto.Place;
import dispersion.proto.Route;
import dispersion.proto.Trip;
import dispersion.proto.TripProgress;
import dispersion.proto.Waypoint;
import dispersion.track.Track;
import dispersion.traffic.Layout;
import dispersion.traffic.Router;
import dispersion.traffic.Traffic;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The robots as a task commands them: it books their trips, and asks for a hand where that fails.
 */
final class Fleet {
  /** What the clock does for the fleet. */
  interface Messenger {
    void send(Robot robot, Command.Builder command);

    /** Stops all robots until the operator has put that one in the bay. */
    void ask(String advice, Robot robot, Bay bay);

    void notice(String text);
  }

  /** What one robot was told last. */
  private record Sent(long trip, int cleared) {}

  final Layout layout;
  final Track track;

  private final Traffic traffic = new Traffic();
  private final RollCall rollCall;
  private final BeaconSender beacons;
  private final Messenger messenger;
  private final Map<Robot, Sent> sent = new HashMap<>();

  /** What a robot's routes hold beyond their waypoints, and the life that they are meant for. */
  private final Map<Robot, Route> extras = new HashMap<>();

  private final Map<Robot, Long> bookedLives = new HashMap<>();

  Fleet(Layout layout, RollCall rollCall, BeaconSender beacons, Messenger messenger) {
    this.layout = layout;
    this.rollCall = rollCall;
    this.beacons = beacons;
    this.messenger = messenger;
    track = layout.track();
  }

  Collection<Robot> robots() {
    return rollCall.robots();
  }

  Optional<Robot> named(String name) {
    return rollCall.named(name);
  }

  Optional<Bay> bayOf(Robot robot) {
    return Optional.ofNullable(robot.place).flatMap(place -> Bay.of(place, layout));
  }

  /** Where a robot stands, in words that follow "is". */
  String whereabouts(Robot robot) {
    Place place = robot.place;
    if (place == null) {
      return "on no tag";
    }
    String junction = layout.tokens().describe(place.getNode());
    if (place.hasBay()) {
      return "in bay %d of %s".formatted(place.getBay(), junction);
    }
    return place.hasEntryPort()
        ? "at port %d of %s".formatted(place.getEntryPort(), junction)
        : "at the siding of " + junction;
  }

  void notice(String text) {
    messenger.notice(text);
  }

  /** Stops all robots, and asks the operator to put one in a bay, for that reason. */
  void askToPut(Robot robot, Bay bay, String reason) {
    // A life that has had a fault takes no more trips.
    robot.mustRestart = robot.fault != null;
    messenger.ask(
        "%s Put the robot in %s, facing the bay's end with its reader over the tag."
            .formatted(reason, bay.describe(track)),
        robot,
        bay);
  }

  /** For one robot at a time. {@code booking} must {@link #book} each trip that it is given. */
  Router router(Consumer<Trip> booking) {
    return new Router(layout, traffic, (number, trip) -> booking.accept(trip));
  }

  /** The trip is sent with the fields of {@code extra}. */
  void book(Robot robot, Trip trip, Route extra) {
    traffic.add(robot.number, trip);
    extras.put(robot, extra);
    bookedLives.put(robot, robot.life);
  }

  /** Drops a robot's trips. Its place is what it reads from now on. */
  void withdraw(Robot robot) {
    traffic.withdraw(robot.number);
    if (!robot.isInterrupted) {
      robot.lookAgain(beacons.beat());
    }
    robot.isInterrupted = false;
  }

  /** The robot gets no more orders, and keeps its spots until it is withdrawn. */
  void interrupt(Robot robot) {
    if (hasTrips(robot) && !robot.isInterrupted) {
      robot.isInterrupted = true;
      robot.lookAgain(beacons.beat());
    }
  }

  boolean hasTrips(Robot robot) {
    return traffic.underWay().contains(robot.number);
  }

  List<Robot> underWay() {
    return robots().stream().filter(this::hasTrips).toList();
  }

  Traffic.Order order(Robot robot) {
    return traffic.order(robot.number).orElseThrow();
  }

  /** Whether a robot has been told of its present trip. */
  boolean hasSetOut(Robot robot) {
    Sent last = sent.get(robot);
    return last != null && last.trip() == order(robot).number();
  }

  /** The robots that are driving, or are to. */
  List<Robot> drivers() {
    return underWay().stream()
        .filter(robot -> !robot.isInterrupted && order(robot).mayDrive())
        .toList();
  }

  /** Sends the orders that have changed, or else all that stand. */
  void sendOrders(boolean all) {
    for (Robot robot : drivers()) {
      Traffic.Order order = order(robot);
      Sent now = new Sent(order.number(), order.cleared());
      if (!now.equals(sent.put(robot, now)) || all) {
        messenger.send(
            robot,
            Command.newBuilder()
                .setRoute(order.toRoute().mergeFrom(requireNonNull(extras.get(robot)))));
      }
    }
  }

  /** Hands may have been at work on all robots that are not on their trips. */
  void lookAgain() {
    robots().stream().filter(this::isAtRest).forEach(robot -> robot.lookAgain(beacons.beat()));
    beacons.sendNow();
  }

  private boolean isAtRest(Robot robot) {
    return !hasTrips(robot) || robot.isInterrupted;
  }

  void onHello(Robot robot) {
    if (!Objects.equals(bookedLives.get(robot), robot.life)) {
      interrupt(robot);
    }
    if (isAtRest(robot)) {
      robot.look(robot.hello);
    }
  }

  /** Returns whether that is news. */
  boolean onProgress(Robot robot, TripProgress progress) {
    if (isAtRest(robot) || order(robot).number() != progress.getTrip()) {
      return false;
    }
    Traffic.Order order = order(robot);
    if (progress.getLost()) {
      robot.progress = progress;
      interrupt(robot);
      return true;
    }
    if (!order.leadsTo(progress.getReached())) {
      return false;
    }
    robot.progress = progress;
    traffic.reach(robot.number, progress.getReached());
    if (!hasTrips(robot)) {
      arrive(robot, Traffic.end(order.trip()));
    }
    return true;
  }

  private void arrive(Robot robot, Waypoint end) {
    if (end.getKind() == Waypoint.Kind.ANY_TAG) {
      robot.lookAgain(beacons.beat());
      beacons.sendNow();
      return;
    }
    Place.Builder place = Place.newBuilder().setNode(end.getNode());
    robot.arrive(
        (end.getKind() == Waypoint.Kind.BAY
                ? place.setBay(end.getNumber())
                : place.setEntryPort(end.getNumber()))
            .build(),
        beacons.beat());
  }
}
