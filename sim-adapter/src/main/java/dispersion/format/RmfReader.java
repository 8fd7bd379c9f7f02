package dispersion.format;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dispersion.BadInputException;
import dispersion.track.Point;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Reads the lanes of Open-RMF, and the vertices that they join. A navigation graph gives a vertex
 * as {@code [x, y, {name}]} in metres. A building gives it as {@code [x, y, z, name]}, most often
 * in the pixels of a drawing, and each parameter as {@code [type, value]}.
 */
final class RmfReader {
  private final JsonNode document;
  private final JsonNode levels;
  private final DeclaredGraph declaredGraph;
  private final Consumer<String> warnings;

  /** For each lift, its vertex on the last level that had one. */
  private final Map<String, String> lifts = new HashMap<>();

  private final Set<String> graphs = new TreeSet<>();

  private RmfReader(JsonNode document, Graph graph, Consumer<String> warnings) {
    this.document = document;
    this.warnings = warnings;
    levels = document.path("levels");
    declaredGraph = new DeclaredGraph(graph);
  }

  static void read(String text, Graph graph, Consumer<String> warnings) {
    JsonNode document = YamlTree.read(text);
    if (document.has("image") && document.has("resolution")) {
      throw new BadInputException(
          "This is the YAML of a ROS map, not a graph. Give the route graph that goes with it.");
    }
    if (document.path("levels").isObject()) {
      new RmfReader(document, graph, warnings).levels();
    } else if (!AdjacencyReader.readIfLists(document, graph)) {
      throw new BadInputException(
          "This is YAML, but neither Open-RMF's, which has 'levels', nor an adjacency list of names"
              + " without weights.");
    }
  }

  private void levels() {
    levels.properties().forEach(level -> level(level.getKey(), level.getValue()));
    if (declaredGraph.nodeCount() == 0) {
      throw new BadInputException(
          "This Open-RMF file has no lanes. Draw some in the traffic editor.");
    }
    declaredGraph.finish();
    if (graphs.size() > 1) {
      warnings.accept(
          "The lanes of its graphs %s are taken together.".formatted(String.join(", ", graphs)));
    }
    if (levels.size() > 1 && lifts.isEmpty() && !document.path("lifts").isEmpty()) {
      warnings.accept(
          "Its lifts join no levels here. They do in the navigation graph that is made from it.");
    }
  }

  private void level(String name, JsonNode level) {
    JsonNode vertices = level.path("vertices");
    String prefix = levels.size() > 1 ? name + "_" : "";
    SortedSet<Integer> used = new TreeSet<>();
    Set<List<Integer>> seen = new HashSet<>();
    for (JsonNode lane : level.path("lanes")) {
      int from = index(lane.path(0), vertices, name);
      int to = index(lane.path(1), vertices, name);
      JsonNode parameters = lane.path(2);
      if (parameters.has("graph_idx")) {
        graphs.add(value(parameters.get("graph_idx")));
      }
      boolean twoWay =
          isTrue(parameters.path("bidirectional")) || isTrue(parameters.path("is_bidirectional"));
      used.addAll(List.of(from, to));
      // Several fleets' graphs may each have the same lane.
      for (List<Integer> way :
          twoWay ? List.of(List.of(from, to), List.of(to, from)) : List.of(List.of(from, to))) {
        if (seen.add(way)) {
          link(prefix + way.get(0), prefix + way.get(1), true);
        }
      }
    }
    boolean isBuilding = !used.isEmpty() && vertices.path(used.first()).path(2).isValueNode();
    Point scale = isBuilding ? metresAUnit(name, level) : new Point(1, 1);
    for (int index : used) {
      JsonNode vertex = vertices.path(index);
      DeclaredGraph.Item node = declaredGraph.node(prefix + index, 1);
      node.label = (isBuilding ? vertex.path(3) : vertex.path(2).path("name")).asText("");
      node.x = scale.x() * point(vertex).x();
      node.y = scale.y() * point(vertex).y();
      String lift = vertex.path(2).path("lift").asText("");
      String below = lift.isEmpty() ? null : lifts.put(lift, node.id);
      if (below != null && !below.startsWith(prefix)) {
        link(below, node.id, false);
      }
    }
  }

  private void link(String from, String to, boolean oneWay) {
    DeclaredGraph.Link link = declaredGraph.edge(1);
    link.source = from;
    link.target = to;
    link.directed = oneWay;
  }

  private static int index(JsonNode number, JsonNode vertices, String level) {
    String text = Text.trim(number.asText());
    if (!text.matches("\\d{1,9}") || Integer.parseInt(text) >= vertices.size()) {
      throw new BadInputException(
          "Level '%s' has %d vertices, counted from 0, and one of its lines ends at %s."
              .formatted(level, vertices.size(), SyntaxException.quote(text)));
    }
    return Integer.parseInt(text);
  }

  /** A drawing's y points down. */
  private Point metresAUnit(String name, JsonNode level) {
    String system = document.path("coordinate_system").asText("reference_image");
    if (!system.equals("reference_image")) {
      if (!system.equals("cartesian_meters")) {
        warnings.accept("Its positions are in %s, and not in metres.".formatted(system));
      }
      return new Point(1, 1);
    }
    OptionalDouble scale = measuredScale(name, level);
    scale = scale.isPresent() ? scale : scaleByFiducials(level);
    if (scale.isEmpty()) {
      warnings.accept(
          "Level '%s' has no measurement, so its positions are in pixels.".formatted(name));
    }
    return new Point(1, -1).times(scale.orElse(1));
  }

  /** The mean over the level's measurements, as Open-RMF takes it. */
  private static OptionalDouble measuredScale(String name, JsonNode level) {
    JsonNode vertices = level.path("vertices");
    return level
        .path("measurements")
        .valueStream()
        .mapToDouble(
            line ->
                number(value(line.path(2).path("distance")))
                    / pixels(
                        vertices.path(index(line.path(0), vertices, name)),
                        vertices.path(index(line.path(1), vertices, name))))
        .filter(Double::isFinite)
        .average();
  }

  /** A fiducial is {@code [x, y, name]}, and marks one spot in the drawings of several levels. */
  private OptionalDouble scaleByFiducials(JsonNode level) {
    String name = document.path("reference_level_name").asText(levels.fieldNames().next());
    Map<String, JsonNode> theirs = new HashMap<>();
    levels.path(name).path("fiducials").forEach(mark -> theirs.put(mark.path(2).asText(), mark));
    List<JsonNode> shared =
        level
            .path("fiducials")
            .valueStream()
            .filter(mark -> theirs.containsKey(mark.path(2).asText()))
            .toList();
    if (shared.size() < 2) {
      return OptionalDouble.empty();
    }
    List<JsonNode> there =
        shared.stream().map(mark -> requireNonNull(theirs.get(mark.path(2).asText()))).toList();
    double ratio = pixels(there.get(0), there.get(1)) / pixels(shared.get(0), shared.get(1));
    return measuredScale(name, levels.path(name)).stream()
        .map(scale -> scale * ratio)
        .filter(Double::isFinite)
        .findFirst();
  }

  private static double pixels(JsonNode one, JsonNode other) {
    return point(one).minus(point(other)).length();
  }

  private static Point point(JsonNode vertex) {
    return new Point(number(vertex.path(0).asText()), number(vertex.path(1).asText()));
  }

  private static double number(String text) {
    if (!Numbers.isDecimal(Text.trim(text))) {
      throw new BadInputException(
          "A vertex or a measurement has %s where a number belongs."
              .formatted(SyntaxException.quote(text)));
    }
    return Double.parseDouble(Text.trim(text));
  }

  private static String value(JsonNode parameter) {
    return (parameter.isArray() ? parameter.path(1) : parameter).asText();
  }

  private static boolean isTrue(JsonNode parameter) {
    return Text.trim(value(parameter)).matches("(?i)true|yes|on");
  }
}
