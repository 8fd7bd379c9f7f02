package dispersion.floor;

import static dispersion.marker.Measures.BAY_DEPTH;
import static dispersion.marker.Measures.CLEARANCE;
import static dispersion.marker.Measures.LEAST_DEGREES;
import static dispersion.marker.Measures.LONGEST_EDGE;
import static dispersion.marker.Measures.NEAREST_ROW;
import static dispersion.marker.Measures.SHORTEST_EDGE;
import static java.util.Objects.requireNonNull;

import dispersion.BadInputException;
import dispersion.marker.Marker;
import dispersion.track.Point;
import dispersion.track.Tokens;
import dispersion.track.Track;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Checks that a track's edges can be taped at one scale, and finds room for each siding. */
final class Planner {
  private static final double GROWTH = 1.1;
  private static final double ROUNDING = 1e-6;

  /** A refusal that another scale might cure. */
  private static final class NoRoom extends BadInputException {
    private static final long serialVersionUID = 1;

    NoRoom(String reason) {
      super("The track cannot be built: " + reason);
    }
  }

  /** The angle between a port and the one before it. */
  private record Gap(int port, double start, double width) {}

  private final Track track;
  private final double scale;
  private final List<Point> centres = new ArrayList<>();
  private final Map<Track.Edge, Tape> edges = new LinkedHashMap<>();
  private final List<Tape> sidingTapes = new ArrayList<>();

  Planner(Track track, double scale) {
    this.track = track;
    this.scale = scale;
    Floor.requireSmallEnough(track);
    for (int node = 0; node < track.nodeCount(); node++) {
      String name = track.name(node);
      centres.add(
          track
              .position(node)
              .orElseThrow(
                  () ->
                      unbuildable(
                          "node '%s' has no position. In DOT, give each node pos=\"x,y\" in"
                              + " metres.",
                          name))
              .times(scale));
    }
    for (Track.Edge edge : track.edges()) {
      Tape tape = new Tape(centres.get(edge.from()), centres.get(edge.to()));
      if (tape.length() == 0) {
        throw unbuildable(
            "%s has no length. Lines are straight, so a loop needs junctions on its way.",
            name(edge));
      }
      edges.put(edge, tape);
    }
  }

  static Floor fit(Track track, int[] bays) {
    DoubleSummaryStatistics lengths =
        new Planner(track, 1).edges.values().stream().mapToDouble(Tape::length).summaryStatistics();
    double scale = lengths.getCount() == 0 ? 1 : SHORTEST_EDGE / lengths.getMin();
    while (true) {
      // Two digits, so that the figure can be typed as --scale.
      scale = BigDecimal.valueOf(scale).round(new MathContext(2, RoundingMode.UP)).doubleValue();
      try {
        return new Planner(track, scale).plan(bays);
      } catch (NoRoom cramped) {
        scale *= GROWTH;
        if (lengths.getCount() == 0 || scale * lengths.getMax() > LONGEST_EDGE) {
          throw cramped;
        }
      }
    }
  }

  Floor plan(int[] bays) {
    List<List<Gap>> gaps = IntStream.range(0, track.nodeCount()).mapToObj(this::gaps).toList();
    checkCrossings();
    checkRoom();
    Tokens tokens = new Tokens(track);
    Map<Integer, Junction> junctions = new TreeMap<>();
    // The longest sidings choose first.
    IntStream.range(0, track.nodeCount())
        .boxed()
        .sorted(Comparator.comparingInt(node -> -bays[node]))
        .forEach(
            node ->
                junctions.put(node, junction(node, tokens.of(node), gaps.get(node), bays[node])));
    return new Floor(track, scale, List.copyOf(junctions.values()));
  }

  private List<Double> portRadians(int node) {
    return IntStream.range(0, track.degree(node))
        .mapToObj(
            port -> centres.get(track.neighbour(node, port)).minus(centres.get(node)).radians())
        .toList();
  }

  /** The gaps that are wide enough for a siding, widest first. */
  private List<Gap> gaps(int node) {
    List<Double> ports = portRadians(node);
    if (ports.size() < 2) {
      return List.of(new Gap(ports.size(), ports.isEmpty() ? 0 : ports.get(0), 2 * Math.PI));
    }
    List<Gap> gaps = new ArrayList<>();
    for (int port = 1; port <= ports.size(); port++) {
      double start = ports.get(port - 1);
      gaps.add(new Gap(port, start, Junction.leftward(start, ports.get(port % ports.size()))));
    }
    String name = track.name(node);
    // Ports in order go round once, and any other order at least twice.
    if (gaps.stream().mapToDouble(Gap::width).sum() > 3 * Math.PI) {
      throw unbuildable(
          "the ports of '%s' do not run counter-clockwise. Number them so, or use --renumber.",
          name);
    }
    gaps.sort(Comparator.comparingLong(gap -> -Math.round(Math.toDegrees(gap.width()))));
    long narrowest = Math.round(Math.toDegrees(gaps.get(gaps.size() - 1).width()));
    if (narrowest < LEAST_DEGREES) {
      throw unbuildable(
          "two lines at '%s' are too close, %d° apart where %d° are needed.",
          name, narrowest, LEAST_DEGREES);
    }
    gaps.removeIf(gap -> Math.round(Math.toDegrees(gap.width())) < 2 * LEAST_DEGREES);
    if (gaps.isEmpty()) {
      throw unbuildable(
          "the lines at '%s' are too close to leave %d° for its siding.", name, 2 * LEAST_DEGREES);
    }
    return gaps;
  }

  private void checkCrossings() {
    forEachPairApart(
        (a, b) -> {
          if (distance(a, b) < ROUNDING * scale) {
            throw unbuildable(
                "%s crosses %s. Move a node, or put a junction there.", name(a), name(b));
          }
        });
  }

  private void checkRoom() {
    edges.forEach(
        (edge, tape) -> {
          if (tape.length() < SHORTEST_EDGE - ROUNDING || tape.length() > LONGEST_EDGE) {
            throw new NoRoom(
                String.format(
                    Locale.ROOT,
                    "%s is %.2f m long, so its ends are too %s. Edges are %s to %.0f m.",
                    name(edge),
                    tape.length(),
                    tape.length() < SHORTEST_EDGE ? "close" : "far apart",
                    SHORTEST_EDGE,
                    LONGEST_EDGE));
          }
        });
    forEachPairApart(
        (a, b) -> {
          if (distance(a, b) < CLEARANCE) {
            throw new NoRoom(
                "%s and %s are too close for two robots, which need %s m."
                    .formatted(name(a), name(b), CLEARANCE));
          }
        });
  }

  /** Edges that share no junction, and so may carry robots at the same time. */
  private void forEachPairApart(BiConsumer<Track.Edge, Track.Edge> check) {
    List<Track.Edge> all = List.copyOf(edges.keySet());
    for (int i = 0; i < all.size(); i++) {
      for (Track.Edge other : all.subList(i + 1, all.size())) {
        if (!touches(other, all.get(i).from()) && !touches(other, all.get(i).to())) {
          check.accept(all.get(i), other);
        }
      }
    }
  }

  private double distance(Track.Edge a, Track.Edge b) {
    return requireNonNull(edges.get(a)).distance(requireNonNull(edges.get(b)));
  }

  private Junction junction(int node, int token, List<Gap> gaps, int bays) {
    if (bays > Marker.MAX_BAYS) {
      throw unbuildable(
          "'%s' needs %d bays, and a siding has at most %d.",
          track.name(node), bays, Marker.MAX_BAYS);
    }
    for (Gap gap : gaps) {
      for (double offset : offsets(gap)) {
        // The first row stands back until its bays are clear of the nearer edge.
        double angle = Math.min(Math.PI / 2, Math.min(offset, gap.width() - offset));
        double firstRow =
            Math.max(NEAREST_ROW, (CLEARANCE + BAY_DEPTH * Math.cos(angle)) / Math.sin(angle));
        Siding siding =
            new Siding(
                centres.get(node), gap.start() + offset, Math.ceil(firstRow * 20) / 20, bays);
        if (fits(node, siding)) {
          sidingTapes.add(siding.spine());
          sidingTapes.addAll(siding.rowTapes());
          return new Junction(track.name(node), token, portRadians(node), gap.port(), siding);
        }
      }
    }
    throw new NoRoom(
        "other lines are too close to '%s' to leave room for its %d bays."
            .formatted(track.name(node), bays));
  }

  /** Where in a gap a siding may lie: in the middle if it can, and else at a multiple of 45°. */
  private static List<Double> offsets(Gap gap) {
    List<Double> offsets = new ArrayList<>(List.of(gap.width() / 2));
    for (int eighths = 1; (eighths + 1) * Math.PI / 4 <= gap.width() + ROUNDING; eighths++) {
      offsets.add(eighths * Math.PI / 4);
    }
    return offsets;
  }

  private boolean fits(int node, Siding siding) {
    List<Tape> rows = siding.rowTapes();
    Tape spine = siding.spine();
    Predicate<Tape> clearOfRows =
        tape -> rows.stream().allMatch(row -> row.distance(tape) >= CLEARANCE - ROUNDING);
    Predicate<Tape> clear = clearOfRows.and(tape -> spine.distance(tape) >= CLEARANCE - ROUNDING);
    return sidingTapes.stream().allMatch(clear)
        && edges.entrySet().stream()
            .allMatch(
                edge -> (touches(edge.getKey(), node) ? clearOfRows : clear).test(edge.getValue()));
  }

  private static boolean touches(Track.Edge edge, int node) {
    return edge.from() == node || edge.to() == node;
  }

  private String name(Track.Edge edge) {
    return "the line from '%s' to '%s'".formatted(track.name(edge.from()), track.name(edge.to()));
  }

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not on the class path.
  private static BadInputException unbuildable(String reason, Object... details) {
    return new BadInputException(
        "The track cannot be built: " + String.format(Locale.ROOT, reason, details));
  }
}
