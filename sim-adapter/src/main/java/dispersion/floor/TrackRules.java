package dispersion.floor;

import static dispersion.marker.Measures.CLEARANCE;
import static dispersion.marker.Measures.LEAST_DEGREES;
import static dispersion.marker.Measures.LONGEST_EDGE;
import static dispersion.marker.Measures.SHORTEST_EDGE;

import dispersion.floor.BrokenRules.Rule;
import dispersion.track.Point;
import dispersion.track.Track;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a track's edges can be taped. Places are given in the track's own coordinates. A
 * fault is named once, and not again for what follows from it.
 */
final class TrackRules {
  private static final double ROUNDING = 1e-6;

  private final Track track;
  private final BrokenRules broken;

  /** In the track's units, for the edges that have a direction. */
  private final Map<Track.Edge, Tape> lines = new LinkedHashMap<>();

  TrackRules(Track track, BrokenRules broken) {
    this.track = track;
    this.broken = broken;
    for (Track.Edge edge : track.edges()) {
      if (isPlaced(edge.from()) && isPlaced(edge.to()) && !at(edge.from()).equals(at(edge.to()))) {
        lines.put(edge, new Tape(at(edge.from()), at(edge.to())));
      }
    }
  }

  /** The rules that hold or fail at any scale. */
  void checkShape() {
    checkPositions();
    track.edges().stream()
        .filter(edge -> edge.from() == edge.to())
        .forEach(
            loop ->
                broken.add(
                    Rule.LOOP,
                    spot(loop.from()),
                    "%s has an edge to itself. Lines are straight, so a loop needs junctions on its"
                        + " way.",
                    node(loop.from())));
    IntStream.range(0, track.nodeCount()).filter(this::isPlaced).forEach(this::checkJunction);
    forEachPairApart(
        (a, b) -> {
          if (crosses(a.getValue(), b.getValue())) {
            broken.add(
                Rule.CROSSING,
                meeting(a.getValue(), b.getValue()),
                "%s crosses %s at %s. Move a node, or put a junction there.",
                name(a.getKey()),
                name(b.getKey()),
                place(meeting(a.getValue(), b.getValue())));
          }
        });
  }

  /** The rules of length and distance, with so many metres to a unit. */
  void checkSize(double scale) {
    lines.forEach(
        (edge, line) -> {
          double metres = line.length() * scale;
          boolean isShort = metres < SHORTEST_EDGE - ROUNDING;
          if (isShort || metres > LONGEST_EDGE) {
            broken.add(
                Rule.LENGTH,
                line.from().plus(line.to()).times(0.5),
                "%s is %.2f m long, so its ends are too %s. Edges are %s to %.0f m.",
                name(edge),
                // Never "1.20 m, and too short".
                isShort ? Math.min(metres, SHORTEST_EDGE - 0.01) : metres,
                isShort ? "close" : "far apart",
                SHORTEST_EDGE,
                LONGEST_EDGE);
          }
        });
    forEachPairApart(
        (a, b) -> {
          double apart = a.getValue().distance(b.getValue());
          if (apart >= ROUNDING && apart * scale < CLEARANCE) {
            broken.add(
                Rule.CLEARANCE,
                nearestEnd(a.getValue(), b.getValue()),
                "%s and %s are too close for two robots near %s: %.2f m, where %s m are needed.",
                name(a.getKey()),
                name(b.getKey()),
                place(nearestEnd(a.getValue(), b.getValue())),
                Math.min(apart * scale, CLEARANCE - 0.01),
                CLEARANCE);
          }
        });
  }

  private void checkPositions() {
    Map<Point, Integer> spots = new HashMap<>();
    for (int node = 0; node < track.nodeCount(); node++) {
      if (!isPlaced(node)) {
        broken.add(
            Rule.POSITION,
            null,
            "node '%s' has no position. In DOT, give it pos=\"x,y\" in metres.",
            track.name(node));
        continue;
      }
      Integer first = spots.putIfAbsent(at(node), node);
      if (first != null) {
        broken.add(
            Rule.SAME_SPOT,
            at(node),
            "'%s' and '%s' are on the same spot, %s. Move one, or make them one node.",
            track.name(first),
            track.name(node),
            place(at(node)));
      } else {
        checkOffLines(node);
      }
    }
  }

  private void checkOffLines(int node) {
    lines.forEach(
        (edge, line) -> {
          boolean isAtAnEnd = line.from().equals(at(node)) || line.to().equals(at(node));
          if (!isAtAnEnd && line.distance(at(node)) < ROUNDING) {
            broken.add(
                Rule.CROSSING,
                at(node),
                "%s crosses %s. Move that node, or lead the line through it as two edges.",
                name(edge),
                node(node));
          }
        });
  }

  private void checkJunction(int node) {
    List<Integer> ends =
        IntStream.range(0, track.degree(node))
            .mapToObj(port -> track.neighbour(node, port))
            .filter(end -> isPlaced(end) && !at(end).equals(at(node)))
            .toList();
    List<Integer> neighbours = ends.stream().distinct().toList();
    for (int end : neighbours) {
      if (node < end && Collections.frequency(ends, end) > 1) {
        broken.add(
            Rule.ANGLE,
            at(node),
            "two lines at '%s' are too close, as both lead to %s. Lines are straight, so a parallel"
                + " edge needs a junction on its way.",
            track.name(node),
            node(end));
      }
    }
    if (neighbours.size() < 2) {
      return;
    }
    // Ports in order go round once, and any other order at least twice.
    if (Arrays.stream(gaps(node, neighbours)).sum() > 540) {
      broken.add(
          Rule.PORT_ORDER,
          at(node),
          "the ports of '%s' do not run counter-clockwise, at %s. Number them so, or use"
              + " --renumber.",
          track.name(node),
          place(at(node)));
    }
    checkAngles(
        node,
        neighbours.stream()
            .sorted(Comparator.comparingDouble(end -> direction(node, end)))
            .toList());
  }

  private void checkAngles(int node, List<Integer> around) {
    double[] gaps = gaps(node, around);
    // The last gap is what is left, also if all lines lie on top of each other.
    gaps[gaps.length - 1] = 360 - Arrays.stream(gaps, 0, gaps.length - 1).sum();
    for (int line = 0; line < gaps.length; line++) {
      if (Math.round(gaps[line]) < LEAST_DEGREES) {
        broken.add(
            Rule.ANGLE,
            at(node),
            "two lines at '%s' are too close: from %s, those to '%s' and '%s' are %d° apart, where"
                + " %d° are needed.",
            track.name(node),
            place(at(node)),
            track.name(around.get(line)),
            track.name(around.get((line + 1) % gaps.length)),
            Math.round(gaps[line]),
            LEAST_DEGREES);
      }
    }
    long widest = Math.round(Arrays.stream(gaps).max().orElseThrow());
    if (widest < 2 * LEAST_DEGREES) {
      broken.add(
          Rule.ANGLE,
          at(node),
          "the lines at %s are too close to leave %d° for its bays. The widest gap has %d°.",
          node(node),
          2 * LEAST_DEGREES,
          widest);
    }
  }

  /** In degrees, from the line to each of those nodes to the next. */
  private double[] gaps(int node, List<Integer> ends) {
    return IntStream.range(0, ends.size())
        .mapToDouble(
            line ->
                Angles.leftward(
                    direction(node, ends.get(line)),
                    direction(node, ends.get((line + 1) % ends.size()))))
        .map(Math::toDegrees)
        .map(degrees -> degrees > 360 - ROUNDING ? 0 : degrees)
        .toArray();
  }

  private double direction(int from, int to) {
    return at(to).minus(at(from)).radians();
  }

  /** Edges that share no junction, and so may carry robots at the same time. */
  private void forEachPairApart(
      BiConsumer<Map.Entry<Track.Edge, Tape>, Map.Entry<Track.Edge, Tape>> check) {
    List<Map.Entry<Track.Edge, Tape>> all = List.copyOf(lines.entrySet());
    for (int first = 0; first < all.size(); first++) {
      Track.Edge edge = all.get(first).getKey();
      for (Map.Entry<Track.Edge, Tape> other : all.subList(first + 1, all.size())) {
        if (!touches(other.getKey(), edge.from()) && !touches(other.getKey(), edge.to())) {
          check.accept(all.get(first), other);
        }
      }
    }
  }

  private static boolean touches(Track.Edge edge, int node) {
    return edge.from() == node || edge.to() == node;
  }

  /** Whether they meet away from their ends. */
  private static boolean crosses(Tape a, Tape b) {
    if (a.distance(b) > 0) {
      return false;
    }
    Point end = nearestEnd(a, b);
    return a.distance(end) + b.distance(end) >= ROUNDING;
  }

  /** Of the four ends, the one that is nearest to the other line. */
  private static Point nearestEnd(Tape a, Tape b) {
    return Collections.min(
        List.of(a.from(), a.to(), b.from(), b.to()),
        Comparator.comparingDouble(end -> a.distance(end) + b.distance(end)));
  }

  private static Point meeting(Tape a, Tape b) {
    Point along = a.to().minus(a.from());
    Point normal = new Point(b.from().y() - b.to().y(), b.to().x() - b.from().x());
    return a.from().plus(along.times(normal.dot(b.from().minus(a.from())) / normal.dot(along)));
  }

  private boolean isPlaced(int node) {
    return track.position(node).isPresent();
  }

  private Point at(int node) {
    return track.position(node).orElseThrow();
  }

  /** Its position, or null if it has none. */
  @Nullable Point spot(int node) {
    return track.position(node).orElse(null);
  }

  /** Its name, and its place if it has one. */
  String node(int node) {
    return "'" + track.name(node) + "'" + (isPlaced(node) ? " at " + place(at(node)) : "");
  }

  private String name(Track.Edge edge) {
    return "the line from '%s' to '%s'".formatted(track.name(edge.from()), track.name(edge.to()));
  }

  private static String place(Point point) {
    return "(%s, %s)".formatted(number(point.x()), number(point.y()));
  }

  private static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value)
            .setScale(3, RoundingMode.HALF_UP)
            .stripTrailingZeros()
            .toPlainString()
        : "far away";
  }
}
