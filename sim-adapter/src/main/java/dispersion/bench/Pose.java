package dispersion.bench;

import dispersion.track.Point;

/** Where a robot's turning point is, and which way it faces. */
public record Pose(Point at, double radians) {
  Point ahead(double metres) {
    return at.plus(Point.polar(metres, radians));
  }
}
