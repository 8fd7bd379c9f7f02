package dispersion.floor;

import static dispersion.marker.Measures.BAY_DEPTH;
import static dispersion.marker.Measures.CLEARANCE;

import dispersion.track.Point;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A dead-end line from a junction's centre, crossed by rows of two bays.
 *
 * @param firstRow the distance of the nearest row from the centre
 */
public record Siding(Point centre, double radians, double firstRow, int bays) {
  /** The line goes on past the last row, so that a robot coming out of a bay meets it as a bar. */
  public static final double STUB = 0.12;

  public int rows() {
    return (bays + 1) / 2;
  }

  public Tape spine() {
    return new Tape(centre, crossing(rows() - 1).plus(Point.polar(STUB, radians)));
  }

  /** A row with only one bay has a stub on its other side. */
  Tape row(int row) {
    int right = 2 * row + 1;
    return new Tape(
        bay(2 * row),
        right < bays ? bay(right) : crossing(row).plus(Point.polar(STUB, bayRadians(right))));
  }

  public List<Tape> rowTapes() {
    return IntStream.range(0, rows()).mapToObj(this::row).toList();
  }

  /** The middle of a bay's stop bar. */
  public Point bay(int bay) {
    return crossing(bay / 2).plus(Point.polar(BAY_DEPTH, bayRadians(bay)));
  }

  /** The way that a parked robot faces. Even bays are on the left, as seen from the junction. */
  public double bayRadians(int bay) {
    return radians + (bay % 2 == 0 ? Math.PI / 2 : -Math.PI / 2);
  }

  double metresToRowOf(int bay) {
    int row = bay / 2;
    return firstRow + row * CLEARANCE;
  }

  /** Where a row crosses it. */
  public Point crossing(int row) {
    return centre.plus(Point.polar(firstRow + row * CLEARANCE, radians));
  }
}
