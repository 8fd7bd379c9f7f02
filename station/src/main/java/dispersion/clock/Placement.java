package dispersion.clock;

import dispersion.marker.Marker;
import dispersion.proto.Arrival;
import dispersion.proto.Displaced;
import dispersion.proto.Hello;
import dispersion.proto.Place;
import dispersion.proto.Seated;
import dispersion.proto.Status;
import dispersion.track.Tokens;
import dispersion.track.Track;
import dispersion.traffic.Layout;
import java.util.Optional;
import java.util.OptionalInt;

/** Compares where robots say they are with where the run needs them, and words the difference. */
final class Placement {
  private final RunState runState;
  private final Layout layout;
  private final Tokens tokens;

  Placement(RunState runState, Layout layout) {
    this.runState = runState;
    this.layout = layout;
    tokens = layout.tokens();
  }

  /** Gives the junction that a self-parking robot names its token, and its one bay. */
  Status withTokens(Status status) {
    Hello hello = status.getHello();
    Arrival arrival = status.getArrival();
    if (!hello.getPlace().getJunction().isEmpty()) {
      return status.toBuilder()
          .setHello(hello.toBuilder().setPlace(withToken(hello.getPlace())))
          .build();
    }
    if (!arrival.getPlace().getJunction().isEmpty()) {
      return status.toBuilder()
          .setArrival(arrival.toBuilder().setPlace(withToken(arrival.getPlace())))
          .build();
    }
    return status;
  }

  private Place.Builder withToken(Place place) {
    Track track = layout.track();
    String name = place.getJunction();
    return place.toBuilder()
        .setNode(track.has(name) ? tokens.of(track.node(name)) : tokens.unused())
        .setBay(0);
  }

  /** Why a physical robot cannot drive on the floor that the station knows, if it cannot. */
  Optional<String> unfitForFloor(Hello hello) {
    if (hello.getSelfParking()) {
      return Optional.empty();
    }
    if (hello.getPhysical() && !hello.getTakesRoutes() && layout.version() > 1) {
      return Optional.of(
          "Its release is too old for this floor, whose sheet has version %d. Upgrade its dispersion-robot package."
              .formatted(layout.version()));
    }
    if (hello.getMarkerVersion() == 0 || hello.getMarkerVersion() == layout.version()) {
      return Optional.empty();
    }
    return Optional.of(
        layout.hasSheet()
            ? "It stands on a tag of version %d, and the sheet has version %d. Give the station the sheet that the floor was taped from."
                .formatted(hello.getMarkerVersion(), layout.version())
            : "The floor that it stands on needs its build sheet. Give that in place of the track,"
                + " as in 'dispersion run lab.html'.");
  }

  /** Whether a robot may have its own seat back. One in mid-move finds its way by the markers. */
  boolean mayReturn(Hello hello, Seat seat) {
    return (hello.getPhysical() && seat.isUnderWay() && hello.getSelfParking() == seat.selfParking)
        || (isAtItsBar(hello.getPlace(), seat) && !seat.isDisplaced())
        || mayTake(hello, seat);
  }

  /** Whether a robot at rest reads the tag over which its last trip has left it. */
  boolean isInPlace(Place place, Seat seat) {
    return seat.endsAtBar
        ? isAtItsBar(place, seat)
        : isParkedAt(place, seat.node) && place.getBay() == seat.bay;
  }

  private boolean isAtItsBar(Place place, Seat seat) {
    return seat.endsAtBar
        && place.getNode() == tokens.of(seat.node)
        && place.hasEntryPort()
        && place.getEntryPort() == seat.entryPort;
  }

  /** A physical robot must stand in a free bay of the node. A simulated one can be anywhere. */
  boolean mayTake(Hello hello, Seat seat) {
    if (!hello.getPhysical()) {
      return !seat.isPhysical();
    }
    Place place = hello.getPlace();
    return isParkedAt(place, seat.node) && (hello.getSelfParking() || isFree(place, seat));
  }

  /** Whether no other robot has that bay at the seat's node, or is on its way there. */
  private boolean isFree(Place place, Seat seat) {
    return runState.crowd(seat.node).stream()
            .filter(Seat::needsBay)
            .noneMatch(other -> !other.equals(seat) && other.bay == place.getBay())
        && runState.movers().stream()
            .filter(Seat::needsBay)
            .noneMatch(
                other ->
                    other.grantedBay == place.getBay() && runState.destination(other) == seat.node);
  }

  Seated seat(String name, Hello hello, Seat seat) {
    Seated.Builder seated = Seated.newBuilder().setSeat(seat.number).setName(name);
    if (hello.getPhysical()) {
      boolean inBay = mayTake(hello, seat);
      seated.setBay(inBay ? hello.getPlace().getBay() : seat.bay).setInBay(inBay);
      seated.setNeedsConfirmation(!runState.isFinished()).setSelfParking(hello.getSelfParking());
    }
    return seated.build();
  }

  /** Whether a move ended where the track says that it does. */
  boolean isDestination(Place place, Seat seat) {
    return place.getNode() == tokens.of(runState.destination(seat))
        && !hasWrongDegree(place)
        && place.hasEntryPort()
        && place.getEntryPort() == runState.arrivalPort(seat);
  }

  String whereabouts(Seat seat) {
    return runState.isMoving(seat)
        ? "on its way from %s to %s".formatted(name(seat.node), name(runState.destination(seat)))
        : "at " + name(seat.node);
  }

  /** For example, "bay 2 of 'hall'". A robot that is moving has it until it arrives. */
  String bay(Seat seat) {
    return seat.selfParking
        ? "its place at " + name(seat.node)
        : "bay %d of %s".formatted(seat.bay, name(seat.node));
  }

  /** The same, with how a hand must set the robot down there. */
  String bayByHand(Seat seat) {
    return bay(seat)
        + (seat.selfParking ? "" : ", facing the bay's end with its reader over the tag");
  }

  /** The bay of a seat's robot, as its tag names it. */
  Place place(Seat seat) {
    return Place.newBuilder().setNode(tokens.of(seat.node)).setBay(seat.bay).build();
  }

  Displaced displaced(Hello hello, Seat seat) {
    Displaced.Builder displaced = Displaced.newBuilder().setSeat(seat.number);
    if (hello.hasPlace()) {
      tokens.node(hello.getPlace().getNode()).ifPresent(displaced::setNode);
    }
    return displaced.build();
  }

  String misplaced(String robot, Hello hello, Seat seat) {
    if (hello.getSelfParking() && !hello.hasPlace()) {
      return "Robot '%s' does not say where it is: %s. It is needed at %s."
          .formatted(robot, hello.getHeld(), name(seat.node));
    }
    if (hello.getSelfParking()) {
      return "Robot '%s' says that it is %s. It is needed at %s."
          .formatted(robot, describe(hello), name(seat.node));
    }
    return "Robot '%s' is %s. Put it in a free bay at %s. %s"
        .formatted(robot, describe(hello), name(seat.node), hello.getRemark())
        .strip();
  }

  /** For example, "Robot 'r2' at 'hall'". */
  String describe(SeatedRobot member) {
    return "Robot '%s' %s".formatted(member.name, whereabouts(member.seat));
  }

  String describe(Hello hello) {
    if (!hello.getPhysical()) {
      return "simulated, and the seat needs a physical robot";
    }
    if (hello.hasPlace()) {
      return "at " + describe(hello.getPlace());
    }
    return hello.getSelfParking() ? "in a place that it does not name" : "not on a marker";
  }

  String strayed(String robot, Seat seat, Place found) {
    return "Robot '%s' was to leave %s by port %d and enter %s by port %d, but it is at %s. %s"
        .formatted(
            robot,
            name(seat.node),
            seat.last.getPort(),
            name(runState.destination(seat)),
            runState.arrivalPort(seat),
            found.getJunction().isEmpty() || !found.hasEntryPort()
                ? describe(found)
                : "port %d of %s".formatted(found.getEntryPort(), describe(found)),
            seat.selfParking
                ? "Check its names and ports against 'dispersion track TRACK --ports'."
                : "Check the tape and the tags there against the build sheet.");
  }

  boolean isParkedAt(Place place, int node) {
    return place.hasBay()
        && place.getBay() >= 0
        && place.getBay() < Marker.MAX_BAYS
        && place.getNode() == tokens.of(node)
        && !hasWrongDegree(place);
  }

  /** Whether a self-parking robot counts other ports at a junction than the track has. */
  private boolean hasWrongDegree(Place place) {
    return !place.getJunction().isEmpty()
        && tokens.node(place.getNode()).stream()
            .anyMatch(node -> layout.track().degree(node) != place.getDegree());
  }

  private String describeByName(Place place) {
    OptionalInt node = tokens.node(place.getNode());
    if (node.isEmpty()) {
      return "'%s', which is not on this track".formatted(place.getJunction());
    }
    return hasWrongDegree(place)
        ? "%s, to which it gives the degree %d, and the track %d"
            .formatted(
                name(node.getAsInt()), place.getDegree(), layout.track().degree(node.getAsInt()))
        : name(node.getAsInt());
  }

  String describe(Place place) {
    if (!place.getJunction().isEmpty()) {
      return describeByName(place);
    }
    String junction = tokens.describe(place.getNode());
    if (place.hasBay()) {
      return "bay %d of %s".formatted(place.getBay(), junction);
    }
    return place.hasEntryPort()
        ? "port %d of %s".formatted(place.getEntryPort(), junction)
        : "the siding of " + junction;
  }

  String name(int node) {
    return "'" + runState.scenario().track().name(node) + "'";
  }

  String stopped(SeatedRobot member, String reason) {
    return "Robot '%s' %s stopped in round %d. %s"
        .formatted(member.name, whereabouts(member.seat), runState.round(), reason);
  }
}
