package dispersion.design;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.BadInputException;
import dispersion.floor.Floor;
import dispersion.floor.LatticeDrawing;
import dispersion.floor.Positions;
import dispersion.floor.Room;
import dispersion.marker.Measures;
import dispersion.track.Point;
import dispersion.track.Track;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lays any track down in a room, as a drawing to begin from. */
public final class TrackImport {
  public static final Room USUAL_ROOM = new Room(5, 4);

  /** Enough for a bay between a junction and the wall. */
  private static final double BORDER = 0.8;

  /** Positions whose shortest edge lies in this range are taken to be metres. */
  private static final double LEAST_METRES = 0.5;

  private static final double MOST_METRES = 20;

  private TrackImport() {}

  public static ObjectNode empty(@Nullable Room room) {
    return checked(Drawing.empty(room == null ? USUAL_ROOM : room));
  }

  /**
   * A track that lies in the room already stays where it is, and any other goes in the middle.
   *
   * @param room null for the usual one, or a larger one if the track needs that
   * @param scale metres for each unit of the positions, or null to judge by the edges
   */
  public static ObjectNode of(Track track, int root, @Nullable Room room, @Nullable Double scale) {
    Floor.requireSmallEnough(track);
    boolean isPlaced = points(track).size() == track.nodeCount();
    Track placed = isPlaced ? track : LatticeDrawing.of(track).orElseGet(() -> inRows(track));
    double factor = scale != null && isPlaced ? scale : factor(placed);
    List<Point> points = points(placed).stream().map(point -> point.times(factor)).toList();
    DoubleSummaryStatistics across = range(points, Point::x);
    DoubleSummaryStatistics along = range(points, Point::y);
    Room chosen =
        room != null
            ? room
            : new Room(side(USUAL_ROOM.width(), across), side(USUAL_ROOM.depth(), along));
    Point shift =
        isInside(across, chosen.width()) && isInside(along, chosen.depth())
            ? new Point(0, 0)
            : new Point(toMiddle(across, chosen.width()), toMiddle(along, chosen.depth()));
    Track shifted = Positions.placed(placed, node -> rounded(points.get(node).plus(shift)));
    return checked(Drawing.json(shifted, root, chosen));
  }

  private static ObjectNode checked(ObjectNode drawing) {
    try {
      Drawing.room(drawing.path("room"));
      if (!drawing.path("junctions").isEmpty()) {
        Drawing.read(drawing);
      }
      return drawing;
    } catch (BadInputException e) {
      throw new BadInputException(
          "That cannot be drawn. " + e.getMessage() + " Check --room and --scale.", e);
    }
  }

  private static List<Point> points(Track track) {
    return IntStream.range(0, track.nodeCount())
        .mapToObj(track::position)
        .flatMap(Optional::stream)
        .toList();
  }

  /** Where no drawing is known, the user untangles one. */
  private static Track inRows(Track track) {
    int columns = (int) Math.ceil(Math.sqrt(track.nodeCount()));
    return Positions.placed(
        track,
        node -> {
          int row = node / columns;
          return new Point(node % columns, row).times(Measures.SHORTEST_EDGE);
        });
  }

  /** One for metres. Any other unit is scaled until the shortest edge can be built. */
  private static double factor(Track track) {
    List<Point> points = points(track);
    double shortest =
        track.edges().stream()
            .mapToDouble(edge -> points.get(edge.from()).minus(points.get(edge.to())).length())
            .filter(length -> length > 0)
            .min()
            .orElse(Measures.SHORTEST_EDGE);
    boolean isUnitDrawing = Math.abs(shortest - 1) < 1e-6;
    return shortest >= LEAST_METRES && shortest <= MOST_METRES && !isUnitDrawing
        ? 1
        : Measures.SHORTEST_EDGE / shortest;
  }

  private static DoubleSummaryStatistics range(List<Point> points, ToDoubleFunction<Point> axis) {
    return points.stream().mapToDouble(axis).summaryStatistics();
  }

  private static double side(double usual, DoubleSummaryStatistics range) {
    return Math.max(usual, Math.ceil(range.getMax() - range.getMin() + 2 * BORDER - 1e-6));
  }

  private static boolean isInside(DoubleSummaryStatistics range, double side) {
    double margin = Room.WALL_GAP + Measures.ROBOT_RADIUS;
    return range.getMin() >= margin && range.getMax() <= side - margin;
  }

  /** The nearest junction comes to a whole decimetre, which is a line of the page's grid. */
  private static double toMiddle(DoubleSummaryStatistics range, double side) {
    return Math.rint(5 * (side - range.getMax() + range.getMin())) / 10 - range.getMin();
  }

  /** Finely enough that an edge of just the least length stays long enough. */
  private static Point rounded(Point point) {
    return new Point(Math.rint(point.x() * 1e7) / 1e7, Math.rint(point.y() * 1e7) / 1e7);
  }
}
