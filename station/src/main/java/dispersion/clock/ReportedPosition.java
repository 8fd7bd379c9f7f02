package dispersion.clock;

import dispersion.floor.Floor;
import dispersion.floor.Junction;
import dispersion.floor.Siding;
import dispersion.marker.Measures;
import dispersion.proto.Place;
import dispersion.proto.Trip;
import dispersion.proto.Waypoint;
import dispersion.track.Point;
import dispersion.traffic.Layout;
import dispersion.traffic.Traffic;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Where a physical robot last said that it was, and the floor that traffic control keeps for it.
 *
 * @param node the junction at which it was, or that it had left
 * @param share how much of its move's edge lies behind it, from 0 to 1
 * @param holdsEdge whether it has leave to make its move
 * @param way its place in metres, and then the corners of the way that it holds; empty where the
 *     floor is not known
 * @param radians the way that it faced
 */
public record ReportedPosition(
    int node, double share, boolean holdsEdge, List<Point> way, double radians) {
  /** For a robot that is known only to be at a junction. */
  static ReportedPosition at(int node) {
    return new ReportedPosition(node, 0, false, List.of(), 0);
  }

  /** For a robot over a tag. Empty if the tag is not one of this track. */
  public static Optional<ReportedPosition> over(Layout layout, Place tag) {
    Waypoint.Builder waypoint = Waypoint.newBuilder().setNode(tag.getNode());
    if (tag.hasBay()) {
      waypoint.setKind(Waypoint.Kind.BAY).setNumber(tag.getBay());
    } else if (tag.hasEntryPort()) {
      waypoint.setKind(Waypoint.Kind.ENTRY).setNumber(tag.getEntryPort());
    } else {
      waypoint.setKind(Waypoint.Kind.SIDING);
    }
    return along(layout, List.of(waypoint.build()), 0, 0, false);
  }

  /** For a robot on a trip. One that drives whole moves reports a percentage, if anything. */
  public static Optional<ReportedPosition> on(Layout layout, Traffic.Order order, int percent) {
    Trip trip = order.trip();
    List<Waypoint> cleared =
        trip.getLegsList().subList(0, order.cleared() + 1).stream().map(Trip.Leg::getTo).toList();
    boolean holdsEdge = trip.getIsMove() && order.mayDrive();
    if (trip.getWhole()) {
      return layout.tokens().node(cleared.get(0).getNode()).stream()
          .mapToObj(node -> new ReportedPosition(node, percent / 100.0, holdsEdge, List.of(), 0))
          .findFirst();
    }
    Waypoint reached = cleared.get(order.reached());
    boolean hasCrossed = reached.getNode() != cleared.get(0).getNode();
    double share =
        switch (reached.getKind()) {
          case EXIT -> 0.25;
          case STRETCH -> 0.5;
          default -> hasCrossed ? 0.8 : 0;
        };
    return along(layout, cleared, order.reached(), share, holdsEdge);
  }

  private static Optional<ReportedPosition> along(
      Layout layout, List<Waypoint> waypoints, int reached, double share, boolean holdsEdge) {
    int node = layout.tokens().node(waypoints.get(reached).getNode()).orElse(-1);
    if (node < 0) {
      return Optional.empty();
    }
    Optional<Floor> floor =
        layout.floor().filter(known -> waypoints.stream().allMatch(each -> isOn(layout, each)));
    if (floor.isEmpty()) {
      return Optional.of(new ReportedPosition(node, share, holdsEdge, List.of(), 0));
    }
    List<Point> way = new ArrayList<>();
    double radians = 0;
    Point last = new Point(0, 0);
    for (int leg = 0; leg < waypoints.size(); leg++) {
      Waypoint waypoint = waypoints.get(leg);
      Junction junction = junction(layout, waypoint);
      Point at = point(junction, waypoint, last);
      if (leg == reached) {
        radians = heading(junction, waypoint, at.minus(last));
      } else if (leg > reached && !at.equals(last)) {
        Stream.of(waypoints.get(leg - 1), waypoint)
            .forEach(end -> rowCrossing(junction(layout, end), end).ifPresent(way::add));
      }
      if (leg >= reached) {
        way.add(at);
      }
      last = at;
    }
    return Optional.of(new ReportedPosition(node, share, holdsEdge, List.copyOf(way), radians));
  }

  /** A robot may read a tag that the sheet does not have. */
  private static boolean isOn(Layout layout, Waypoint waypoint) {
    if (layout.tokens().node(waypoint.getNode()).isEmpty() || waypoint.getNumber() < 0) {
      return false;
    }
    Junction junction = junction(layout, waypoint);
    return switch (waypoint.getKind()) {
      case BAY, TURNED -> waypoint.getNumber() < junction.bays();
      case EXIT, STRETCH, ENTRY -> waypoint.getNumber() < junction.portRadians().size();
      case SIDING -> junction.siding() != null;
      case DISC -> true;
      default -> false;
    };
  }

  private static Junction junction(Layout layout, Waypoint waypoint) {
    int node = layout.tokens().node(waypoint.getNode()).orElseThrow();
    return layout.floor().orElseThrow().junctions().get(node);
  }

  private static Point point(Junction junction, Waypoint waypoint, Point before) {
    double metres = waypoint.getMillimetres() / 1000.0;
    Point centre = junction.centre();
    Siding siding = junction.siding();
    return switch (waypoint.getKind()) {
      case BAY, TURNED -> junction.bay(waypoint.getNumber());
      case EXIT -> centre.plus(Point.polar(metres, port(junction, waypoint)));
      case STRETCH -> before.plus(Point.polar(metres, port(junction, waypoint)));
      case ENTRY ->
          centre.plus(
              Point.polar(Measures.barDistance(junction.version()), port(junction, waypoint)));
      case SIDING -> siding == null ? centre : siding.crossing(0);
      default -> centre;
    };
  }

  private static double heading(Junction junction, Waypoint waypoint, Point lastLeg) {
    return switch (waypoint.getKind()) {
      case BAY -> junction.bayRadians(waypoint.getNumber());
      case TURNED -> junction.bayRadians(waypoint.getNumber()) + Math.PI;
      case ENTRY -> port(junction, waypoint) + Math.PI;
      default -> lastLeg.radians();
    };
  }

  private static double port(Junction junction, Waypoint waypoint) {
    return junction.portRadians().get(waypoint.getNumber());
  }

  /** Where the way to a bay of the siding turns off the siding. */
  private static Optional<Point> rowCrossing(Junction junction, Waypoint waypoint) {
    int bay = waypoint.getNumber() - junction.stubRadians().size();
    boolean isBay =
        waypoint.getKind() == Waypoint.Kind.BAY || waypoint.getKind() == Waypoint.Kind.TURNED;
    return Optional.ofNullable(junction.siding())
        .filter(siding -> isBay && bay >= 0)
        .map(siding -> siding.crossing(bay / 2));
  }
}
