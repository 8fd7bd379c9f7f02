package dispersion.pilot;

import dispersion.link.MoveException;
import dispersion.marker.Marker;
import dispersion.marker.Measures;
import dispersion.proto.Waypoint;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds out where a robot is after a reboot between markers. It follows lines until it has read a
 * marker and knows which way it faces. Other robots must stand still, and it turns back from them.
 */
final class Localizer {
  /** A search ends after this many legs, each to the next bar or turning point. */
  private static final int MOST_LEGS = 60;

  /** Nearer than this, a robot ahead stands before the next bar or on it. */
  private static final double OCCUPIED_METRES = 0.30;

  /** A disc that is ahead at all comes within this share of the bar's distance. */
  private static final double DISC_SLACK = 1.15;

  private final Drive drive;
  private final Turns turns;
  private final MarkerReader markers;
  private final Navigator navigator;
  private final List<Waypoint> way;

  /** The last marker, while the robot has only driven straight on from it. */
  private @Nullable Marker passed;

  private int unmarkedBars;

  /** {@code way} has the waypoints that the robot is somewhere between. */
  Localizer(Drive drive, MarkerReader markers, Navigator navigator, List<Waypoint> way) {
    this.drive = drive;
    this.markers = markers;
    this.navigator = navigator;
    this.way = way;
    turns = new Turns(drive);
  }

  /**
   * Leaves the robot in a bay, on a disc, or at the entry bar of its way, as the navigator knows.
   */
  void locate() {
    drive.rest();
    Optional<Marker> under = markers.readInPlaceTwice();
    if (under.isPresent() && onMarker(under.get())) {
      return;
    }
    if (!drive.isOnTape()) {
      turns.toAnyLine();
    }
    for (int leg = 0; leg < MOST_LEGS; leg++) {
      if (exploreOneLeg()) {
        return;
      }
    }
    throw new MoveException("It cannot find its way.");
  }

  /** Returns whether the robot's place is known now. */
  private boolean exploreOneLeg() {
    Marker behind = passed;
    passed = null;
    double nearMetres = behind == null ? 0 : behind.barMetres() * DISC_SLACK;
    boolean isBlocked = behind == null && drive.seesSomethingWithin(OCCUPIED_METRES);
    Drive.End end =
        isBlocked
            ? Drive.End.BLOCKED
            : drive.explore(behind == null ? Measures.LONGEST_EDGE : nearMetres);
    if (end == Drive.End.DISTANCE && behind != null && isExit(behind)) {
      return false;
    }
    if (end != Drive.End.BAR) {
      drive.rest();
      turns.around();
      return false;
    }
    boolean isDisc = drive.stopOverTagOrOnDisc();
    if (isDisc && behind != null) {
      navigator.assume(Waypoint.Kind.DISC, behind);
      return true;
    }
    Optional<Marker> marker = isDisc ? Optional.empty() : markers.stayOver(markers::searchQuickly);
    if (marker.isEmpty()) {
      onUnmarkedBar(isDisc);
      return false;
    }
    if (behind != null && behind.token() != marker.get().token() && !isOn(way, marker.get())) {
      // It has gone down a wrong edge, which was short.
      markers.straighten();
      turns.around();
      return false;
    }
    return onMarker(marker.get());
  }

  private boolean onMarker(Marker marker) {
    if (!isOn(way, marker)) {
      throw offTheWay(marker);
    }
    if (marker.kind() == Marker.Kind.BAY) {
      navigator.assume(Waypoint.Kind.BAY, marker);
      return true;
    }
    // A robot only ever comes to the end of its trip from the edge.
    Waypoint end = way.get(way.size() - 1);
    if (end.getKind() == Waypoint.Kind.ENTRY && Navigator.isMarkerOf(end, marker)) {
      navigator.assume(Waypoint.Kind.ENTRY, marker);
      return true;
    }
    markers.regainLine();
    passed = marker;
    return false;
  }

  /**
   * From a disc it tries each line in turn. At a siding's first row it turns back, so as to keep
   * out of the bay opposite.
   */
  private void onUnmarkedBar(boolean isDisc) {
    if (isDisc) {
      turns.toAnyLine();
    } else if (unmarkedBars++ == 0) {
      markers.straighten();
      turns.around();
    } else {
      markers.regainLine();
    }
  }

  static MoveException offTheWay(Marker marker) {
    return new MoveException(
        "It stands at " + marker + ", which is not on its way.", marker.place());
  }

  static boolean isOn(List<Waypoint> way, Marker marker) {
    return way.stream().anyMatch(waypoint -> waypoint.getNode() == marker.token());
  }

  private boolean isExit(Marker marker) {
    return way.stream()
        .anyMatch(
            waypoint ->
                waypoint.getKind() == Waypoint.Kind.EXIT && Navigator.isMarkerOf(waypoint, marker));
  }
}
