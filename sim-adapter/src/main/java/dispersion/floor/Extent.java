package dispersion.floor;

import dispersion.marker.Measures;
import dispersion.track.Point;
import java.util.Collection;

/** The upright rectangle that holds some points, in metres. */
public record Extent(double left, double bottom, double right, double top) {
  /** The floor that a robot sweeps as it stands on that point. */
  static Extent around(Point robot) {
    double radius = Measures.ROBOT_RADIUS;
    return new Extent(
        robot.x() - radius, robot.y() - radius, robot.x() + radius, robot.y() + radius);
  }

  /** This, and the floor that robots sweep along those tapes. */
  Extent with(Collection<Tape> tapes) {
    Extent all = this;
    for (Tape tape : tapes) {
      all = all.with(around(tape.from())).with(around(tape.to()));
    }
    return all;
  }

  Extent with(Extent other) {
    return new Extent(
        Math.min(left, other.left),
        Math.min(bottom, other.bottom),
        Math.max(right, other.right),
        Math.max(top, other.top));
  }

  /** To within rounding. */
  boolean holds(Extent other) {
    Extent both = with(other);
    return both.width() + both.depth() < width() + depth() + 1e-6;
  }

  public double width() {
    return right - left;
  }

  public double depth() {
    return top - bottom;
  }

  public double area() {
    return width() * depth();
  }
}
