package dispersion.floor;

import dispersion.BadInputException;
import dispersion.marker.Marker;
import dispersion.track.Point;
import dispersion.track.Track;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A free rectangle of floor, in metres. Its near left corner is the origin of a floor in it. */
public record Room(double width, double depth) {
  /** A robot waits while its sonar hears something nearer than this, and that may be a wall. */
  public static final double WALL_GAP = 0.1;

  /** A floor in a large room lies no further than this from the walls that it is measured from. */
  private static final double WIDEST_BORDER = 1;

  private static final double ROUND_MEASURE = 0.05;
  private static final double ROUNDING = 1e-6;
  private static final String SIDE = "\\s*+(\\d{1,6}(?:[.,]\\d{1,9})?)\\s*+m?\\s*+";
  private static final Pattern FORM = Pattern.compile(SIDE + "[xX×]" + SIDE);

  /** Reads "5x4". */
  public static Room parse(String text) {
    Matcher sides = FORM.matcher(text);
    if (sides.matches()) {
      Room room = new Room(metres(sides.group(1)), metres(sides.group(2)));
      if (room.width > 0 && room.depth > 0) {
        return room;
      }
    }
    throw new BadInputException(
        "--room takes a width and a depth in metres, such as 5x4 or 6.5x4.2, not '%s'."
            .formatted(text));
  }

  private static double metres(String number) {
    return Double.parseDouble(number.replace(',', '.'));
  }

  /** The least room, in whole decimetres, in which that keeps its distance from the walls. */
  public static Room around(Extent extent) {
    return new Room(withGaps(extent.width()), withGaps(extent.depth()));
  }

  private static double withGaps(double metres) {
    return Math.ceil(10 * (metres + 2 * WALL_GAP) - ROUNDING) / 10;
  }

  /** How far that stays from the walls at best. It is negative if it does not fit. */
  double border(Extent extent) {
    return Math.min(width - extent.width(), depth - extent.depth()) / 2 + ROUNDING;
  }

  public boolean keepsFromWalls(Floor floor) {
    return border(floor.extent()) >= WALL_GAP;
  }

  /**
   * Plans a floor between the walls, for a track that is drawn in metres from the room's corner.
   * Throws {@link UnbuildableException} with each rule that it breaks.
   */
  public Floor plan(Track track, Bays bays) {
    return new Planner(track, 1)
        .within(new Extent(WALL_GAP, WALL_GAP, width - WALL_GAP, depth - WALL_GAP))
        .plan(bays, Marker.VERSION);
  }

  /** The floor, which must fit, shifted into the room and measured from its corner. */
  public Floor place(Floor floor) {
    Extent extent = floor.extent();
    Point first = floor.junctions().get(0).centre();
    Point shift =
        new Point(
            shift(width - extent.width(), extent.left(), first.x()),
            shift(depth - extent.depth(), extent.bottom(), first.y()));
    return Positions.moved(floor, 0, shift);
  }

  /** Along one axis. With room to spare, the first junction comes to a round measure. */
  private static double shift(double spare, double edge, double first) {
    double centred = Math.min(spare / 2, WIDEST_BORDER) - edge;
    double step = spare / 2 >= WALL_GAP + ROUND_MEASURE / 2 ? ROUND_MEASURE : ROUND_MEASURE / 5;
    return spare < step ? centred : Math.rint((first + centred) / step) * step - first;
  }

  /** As {@link #parse} reads it. */
  @Override
  public String toString() {
    return plain(width) + "x" + plain(depth);
  }

  private static String plain(double metres) {
    return BigDecimal.valueOf(metres).stripTrailingZeros().toPlainString();
  }
}
