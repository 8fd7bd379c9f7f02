package dispersion.floor;

import static dispersion.marker.Measures.CLEARANCE;
import static dispersion.marker.Measures.LONGEST_EDGE;
import static dispersion.marker.Measures.ROBOT_RADIUS;
import static dispersion.marker.Measures.SHORTEST_EDGE;

import dispersion.BadInputException;
import dispersion.floor.BrokenRules.NoRoom;
import dispersion.floor.BrokenRules.Rule;
import dispersion.marker.Marker;
import dispersion.track.Point;
import dispersion.track.Tokens;
import dispersion.track.Track;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Has a track checked at one scale, and its bays placed. */
final class Planner {
  /** Planning takes long on a track with more junctions, so that gets fewer tries. */
  static final int MOST_JUNCTIONS_TO_SEARCH = 30;

  private static final double GROWTH = 1.1;

  /** Stands for a node at the ends of a wall. */
  private static final int NO_NODE = -1;

  private final Track track;
  private final double scale;
  private final Map<Track.Edge, Tape> walls = new LinkedHashMap<>();
  private @Nullable Extent allowed;

  Planner(Track track, double scale) {
    Floor.requireSmallEnough(track);
    this.track = track;
    this.scale = scale;
  }

  static Floor fit(Track track, Bays bays, int version) {
    BrokenRules broken = new BrokenRules();
    new Planner(track, 1).checkAtAnyScale(planned(bays, version), broken);
    broken.throwIfAny();
    List<Double> scales = scales(track);
    boolean skips = track.nodeCount() > MOST_JUNCTIONS_TO_SEARCH;
    int cramped = -1;
    for (int next = 0; ; next = Math.min(scales.size() - 1, skips ? 2 * next + 1 : next + 1)) {
      try {
        Floor floor = new Planner(track, scales.get(next)).plan(bays, version);
        return tightest(floor, scales.subList(cramped + 1, next), bays);
      } catch (NoRoom noRoom) {
        if (next == scales.size() - 1) {
          throw noRoom;
        }
        cramped = next;
      }
    }
  }

  /** Bisects the smaller scales that were skipped. */
  private static Floor tightest(Floor found, List<Double> skipped, Bays bays) {
    if (skipped.isEmpty()) {
      return found;
    }
    int middle = skipped.size() / 2;
    Floor tighter;
    try {
      tighter = new Planner(found.track(), skipped.get(middle)).plan(bays, found.version());
    } catch (NoRoom cramped) {
      return tightest(found, skipped.subList(middle + 1, skipped.size()), bays);
    }
    return tightest(tighter, skipped.subList(0, middle), bays);
  }

  /** Rising, and with two digits, so that a figure can be typed as --scale. */
  private static List<Double> scales(Track track) {
    DoubleSummaryStatistics lengths = lengths(track);
    List<Double> scales = new ArrayList<>();
    double scale = leastScale(track);
    do {
      scale = roundedUp(scale, 2);
      scales.add(scale);
      scale *= GROWTH;
    } while (lengths.getCount() > 0 && scale * lengths.getMax() <= LONGEST_EDGE);
    return scales;
  }

  /** The scale at which the shortest edge is just long enough. */
  static double leastScale(Track track) {
    DoubleSummaryStatistics lengths = lengths(track);
    double scale = lengths.getCount() == 0 ? 1 : SHORTEST_EDGE / lengths.getMin();
    if (!(scale > 0 && Double.isFinite(scale))) {
      throw new BadInputException("The track cannot be built: its positions are out of range.");
    }
    return scale;
  }

  /** An excess that comes only from rounding, as in the edges of a ring, does not count. */
  static double roundedUp(double scale, int digits) {
    return BigDecimal.valueOf(scale)
        .round(new MathContext(9))
        .round(new MathContext(digits, RoundingMode.UP))
        .doubleValue();
  }

  private static DoubleSummaryStatistics lengths(Track track) {
    return new Planner(track, 1)
        .edges().values().stream().mapToDouble(Tape::length).summaryStatistics();
  }

  /** Keeps the robots inside that rectangle. */
  Planner within(Extent allowed) {
    this.allowed = allowed;
    // Bays keep their clearance from a wall as from any line.
    double out = CLEARANCE - ROBOT_RADIUS;
    List<Point> corners =
        List.of(
            new Point(allowed.left() - out, allowed.bottom() - out),
            new Point(allowed.right() + out, allowed.bottom() - out),
            new Point(allowed.right() + out, allowed.top() + out),
            new Point(allowed.left() - out, allowed.top() + out));
    for (int side = 0; side < corners.size(); side++) {
      walls.put(
          new Track.Edge(NO_NODE, side, NO_NODE, side),
          new Tape(corners.get(side), corners.get((side + 1) % corners.size())));
    }
    return this;
  }

  Floor plan(Bays bays, int version) {
    Bays planned = planned(bays, version);
    BrokenRules broken = new BrokenRules();
    TrackRules rules = checkAtAnyScale(planned, broken);
    rules.checkSize(scale);
    checkInsideWalls(rules, broken);
    broken.throwIfAny();

    Tokens tokens = new Tokens(track);
    List<Junction> bare =
        IntStream.range(0, track.nodeCount())
            .mapToObj(node -> Junction.bare(version, track, scale, node, tokens.of(node)))
            .toList();
    Map<Track.Edge, Tape> edges = edges();
    edges.putAll(walls);
    List<Junction> junctions = new BayPlanner(track, edges, bare, version > 1).plan(planned);
    if (version > 1 && junctions.stream().anyMatch(junction -> junction.bays() == 0)) {
      // One junction's stubs may have taken the only room that another had.
      junctions = new BayPlanner(track, edges, bare, false).plan(planned);
    }
    for (int node = 0; node < track.nodeCount(); node++) {
      if (junctions.get(node).bays() == 0) {
        broken.add(
            Rule.ROOM_FOR_BAYS,
            rules.spot(node),
            "other lines%s are too close to %s to leave room for its %d bays.",
            walls.isEmpty() ? "" : " or the walls",
            rules.node(node),
            planned.needed()[node]);
      }
    }
    broken.throwIfAny();
    return new Floor(track, scale, junctions);
  }

  private void checkInsideWalls(TrackRules rules, BrokenRules broken) {
    for (int node = 0; allowed != null && node < track.nodeCount(); node++) {
      if (rules.spot(node) != null && !allowed.holds(Extent.around(centre(node)))) {
        broken.add(
            Rule.WALL,
            rules.spot(node),
            "%s must be inside the room, and %.2f m or more from each wall.",
            rules.node(node),
            Room.WALL_GAP + ROBOT_RADIUS);
      }
    }
  }

  /** The first release had sidings only, with all the bays that are wanted. */
  private static Bays planned(Bays bays, int version) {
    return version == 1 ? Bays.exactly(bays.wanted()) : bays;
  }

  private TrackRules checkAtAnyScale(Bays bays, BrokenRules broken) {
    TrackRules rules = new TrackRules(track, broken);
    rules.checkShape();
    for (int node = 0; node < track.nodeCount(); node++) {
      if (bays.needed()[node] > Marker.MAX_BAYS) {
        broken.add(
            Rule.TOO_MANY_BAYS,
            rules.spot(node),
            "%s needs %d bays, and a junction has at most %d.",
            rules.node(node),
            bays.needed()[node],
            Marker.MAX_BAYS);
      }
    }
    return rules;
  }

  private Map<Track.Edge, Tape> edges() {
    Map<Track.Edge, Tape> edges = new LinkedHashMap<>();
    track
        .edges()
        .forEach(edge -> edges.put(edge, new Tape(centre(edge.from()), centre(edge.to()))));
    return edges;
  }

  private Point centre(int node) {
    return track.position(node).orElseThrow().times(scale);
  }
}
