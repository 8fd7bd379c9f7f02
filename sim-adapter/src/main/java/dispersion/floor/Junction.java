package dispersion.floor;

import dispersion.marker.Marker;
import dispersion.marker.Measures;
import dispersion.track.Point;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * One junction on the floor.
 *
 * @param portRadians the direction of each port
 * @param sidingLine the port that the siding comes just before, counter-clockwise
 */
public record Junction(
    String name, int token, List<Double> portRadians, int sidingLine, Siding siding) {
  /** A turn made by the clock alone is taken to be out by this share of it. */
  private static final double TURN_ERROR = 0.2;

  /** A tag, and the stop bar over it. */
  public record Tag(String place, Marker marker, Point at, double radians) {
    Tape bar() {
      return Tape.across(at, radians, Measures.BAR_LENGTH);
    }
  }

  public Point centre() {
    return siding.centre();
  }

  /** Those of the ports, then the siding's, then those of the bays. */
  public List<Tag> tags() {
    List<Tag> tags = new ArrayList<>();
    for (int port = 0; port < portRadians.size(); port++) {
      tags.add(lineTag("port " + port, Marker.Kind.PORT, port, portRadians.get(port)));
    }
    tags.add(lineTag("siding", Marker.Kind.SIDING, siding.bays(), siding.radians()));
    for (int bay = 0; bay < siding.bays(); bay++) {
      Marker marker = marker(Marker.Kind.BAY, bay, new Marker.Gap(0, 0));
      tags.add(new Tag(name + ", bay " + bay, marker, siding.bay(bay), siding.bayRadians(bay)));
    }
    return tags;
  }

  private Tag lineTag(String line, Marker.Kind kind, int number, double radians) {
    Point at = centre().plus(Point.polar(Measures.BAR_DISTANCE, radians));
    return new Tag(
        name + ", " + line, marker(kind, number, safestGap(radians + Math.PI)), at, radians);
  }

  private Marker marker(Marker.Kind kind, int number, Marker.Gap gap) {
    return new Marker(token, kind, number, portRadians.size(), sidingLine, gap);
  }

  /** The direction that is furthest from any line, after allowing for the turn that it takes. */
  private Marker.Gap safestGap(double heading) {
    List<Double> lines = new ArrayList<>(portRadians);
    lines.add(sidingLine, siding.radians());
    Marker.Gap best = new Marker.Gap(0, 0);
    double bestMargin = Double.NEGATIVE_INFINITY;
    for (int degrees = -180; degrees < 180; degrees += 2) {
      double facing = heading + Math.toRadians(degrees);
      List<Double> ahead =
          lines.stream().map(line -> Math.toDegrees(leftward(facing, line))).toList();
      double nearest = Math.min(Collections.min(ahead), 360 - Collections.max(ahead));
      // Past 45°, more room buys nothing and the turn costs time.
      double margin = Math.min(nearest, 45) - TURN_ERROR * Math.abs(degrees);
      if (margin > bestMargin + 1e-6) {
        bestMargin = margin;
        best = new Marker.Gap(degrees, ahead.indexOf(Collections.min(ahead)));
      }
    }
    return best;
  }

  /** The counter-clockwise angle from one direction to another, from 0 up to a full turn. */
  static double leftward(double from, double to) {
    double angle = (to - from) % (2 * Math.PI);
    return angle < 0 ? angle + 2 * Math.PI : angle;
  }
}
