package dispersion.pilot;

import dispersion.link.MoveException;
import dispersion.marker.Marker;
import dispersion.proto.Move;
import dispersion.proto.Route;
import dispersion.proto.TripProgress;
import dispersion.proto.Waypoint;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/**
 * Drives one trip, as far as it is cleared. It remembers how far it has come from one call to the
 * next.
 */
final class TripDriver {
  private final Drive drive;
  private final MarkerReader markers;
  private final Navigator navigator;
  private TripProgress progress = TripProgress.getDefaultInstance();

  TripDriver(Drive drive, MarkerReader markers) {
    this.drive = drive;
    this.markers = markers;
    navigator = new Navigator(drive, markers);
  }

  /** After a fault, a hand may put the robot anywhere. */
  void forget() {
    progress = TripProgress.getDefaultInstance();
    navigator.forget();
    navigator.inspector().begin(List.of());
  }

  /** The marker that the robot has read last. */
  Marker marker() {
    return navigator.marker();
  }

  /**
   * Returns with the robot at rest, where it must wait or where the trip ends.
   *
   * @param cleared gives the waypoint up to which it may drive, which may grow on the way
   * @param passing is told of each waypoint but the last
   */
  TripProgress drive(Route route, IntSupplier cleared, Consumer<TripProgress> passing) {
    List<Waypoint> way = route.getWaypointsList();
    int end = way.size() - 1;
    if (progress.getTrip() != route.getTrip()) {
      navigator.inspector().begin(route.getMarkersList());
      if (way.get(end).getKind() == Waypoint.Kind.ANY_TAG) {
        return searchForTag(route);
      }
      boolean isAtStart = route.getReached() == 0 && standsAtStart(way);
      progress = TripProgress.newBuilder().setTrip(route.getTrip()).setLost(!isAtStart).build();
    }
    if (progress.getLost()) {
      if (route.getSearch()) {
        driveFromAnywhere(way);
        progress = progress.toBuilder().setLost(false).setReached(end).build();
      }
      return progress;
    }
    try {
      driveOn(way, cleared, passing);
    } catch (MoveException e) {
      if (!navigator.inspector().isSurveying()) {
        throw e;
      }
      // What is wrong with the floor is a survey's result. A fault of the robot is thrown again
      // here.
      drive.rest();
      progress =
          progress.toBuilder().setLost(true).setProblem(String.valueOf(e.getMessage())).build();
    }
    progress =
        progress.toBuilder()
            .clearReadings()
            .addAllReadings(navigator.inspector().readings())
            .build();
    return progress;
  }

  private TripProgress searchForTag(Route route) {
    navigator.forget();
    Optional<Marker> found = new TagSearch(drive, markers).run();
    found.ifPresent(marker -> navigator.assume(Waypoint.Kind.ANY_TAG, marker));
    progress =
        TripProgress.newBuilder()
            .setTrip(route.getTrip())
            .setLost(found.isEmpty())
            .setReached(found.isEmpty() ? 0 : route.getWaypointsCount() - 1)
            .build();
    return progress;
  }

  private void driveOn(List<Waypoint> way, IntSupplier cleared, Consumer<TripProgress> passing) {
    int end = way.size() - 1;
    while (progress.getReached() < cleared.getAsInt()) {
      int next = progress.getReached() + 1;
      navigator.driveTo(way.get(next));
      progress = progress.toBuilder().setReached(next).build();
      if (next < end) {
        passing.accept(progress);
        turnOnDisc(way, next);
      }
    }
    drive.halt();
  }

  /** A tag does not say which way the robot faces, but in a bay there is only one. */
  private boolean standsAtStart(List<Waypoint> way) {
    Waypoint start = way.get(0);
    if (navigator.inspector().isSurveying()) {
      // The tag under it may be one of those that are wrong.
      navigator.assume(
          start.getKind(),
          navigator.inspector().onSheet(marker -> Navigator.isMarkerOf(start, marker)));
      return true;
    }
    Optional<Marker> under = markers.readInPlaceTwice();
    if (under.isPresent() && !Localizer.isOn(way, under.get())) {
      throw Localizer.offTheWay(under.get());
    }
    if (under.isEmpty() || !Navigator.isMarkerOf(start, under.get())) {
      return false;
    }
    if (start.getKind() == Waypoint.Kind.BAY) {
      navigator.assume(Waypoint.Kind.BAY, under.get());
    }
    return navigator.isAt(start);
  }

  /** The turn needs no more room, so it is made while the way ahead may still be taken. */
  private void turnOnDisc(List<Waypoint> way, int index) {
    if (way.get(index).getKind() == Waypoint.Kind.DISC) {
      boolean viaSiding = way.get(index + 1).getKind() == Waypoint.Kind.SIDING;
      navigator.face(way.get(index + (viaSiding ? 2 : 1)));
    }
  }

  /**
   * Drives a whole way from wherever on it the robot is. So it can be repeated, too. Returns the
   * marker at its end.
   */
  Marker driveFromAnywhere(List<Waypoint> way) {
    new Localizer(drive, markers, navigator, way).locate();
    int end = way.size() - 1;
    if (navigator.isAt(way.get(end))) {
      return marker();
    }
    int token = navigator.marker().token();
    int disc =
        IntStream.range(0, end)
            .filter(
                index ->
                    way.get(index).getKind() == Waypoint.Kind.DISC
                        && way.get(index).getNode() == token)
            .findFirst()
            .orElseThrow(() -> Localizer.offTheWay(marker()));
    for (int next = disc; next <= end; next++) {
      navigator.driveTo(way.get(next));
      turnOnDisc(way, next);
    }
    return marker();
  }

  /**
   * The waypoints of a move that comes with no route: from the disc to the bay at the other end.
   */
  static List<Waypoint> wayOf(Move move) {
    int to = move.getTo().getNode();
    return List.of(
        waypoint(move.getFrom(), Waypoint.Kind.DISC, 0),
        waypoint(move.getFrom(), Waypoint.Kind.EXIT, move.getPort()),
        waypoint(to, Waypoint.Kind.ENTRY, move.getTo().getEntryPort()),
        waypoint(to, Waypoint.Kind.DISC, 0),
        waypoint(to, Waypoint.Kind.BAY, move.getTo().getBay()));
  }

  private static Waypoint waypoint(int token, Waypoint.Kind kind, int number) {
    return Waypoint.newBuilder().setNode(token).setKind(kind).setNumber(number).build();
  }
}
