package dispersion.format;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Takes one node or edge of a JSON file, in whichever program's words it is. */
final class JsonItems {
  private static final List<String> IDS = List.of("nodeId", "id", "key", "node_id");

  /** A key that may hold an id, under a name that we do not know. */
  private static final Pattern OTHER_ID =
      Pattern.compile("(?i)(|.*_|u|uu|node|vertex)(id|idx|index)|node");

  private final DeclaredGraph declaredGraph;
  private final Graph graph;
  private boolean nodesHaveIds;

  JsonItems(DeclaredGraph declaredGraph, Graph graph) {
    this.declaredGraph = declaredGraph;
    this.graph = graph;
  }

  /** graphology's. An edge that does not say otherwise is directed, unless the graph is not. */
  void options(JsonNode options) {
    boolean isGraphology = options.path("type").asText().matches("(un)?directed|mixed");
    declaredGraph.directed |= isGraphology && !options.path("type").asText().equals("undirected");
    if (isGraphology && options.path("type").asText().equals("mixed")) {
      graph.arcsMayMeanEdges();
    }
  }

  void node(JsonNode object, int line) {
    Optional<String> idKey = IDS.stream().filter(object::has).findFirst();
    if (idKey.isEmpty() && object.path("data").has("id")) {
      cytoscapeNode(object, line);
      return;
    }
    nodesHaveIds |= idKey.isPresent();
    DeclaredGraph.Item node =
        declaredGraph.node(
            idKey.map(key -> text(object.get(key))).orElseGet(() -> place(object, line)), line);
    if (idKey.isEmpty()) {
      node.label = text(object.path("name"));
    } else if (idKey.get().equals("key")) {
      node.label = label(object.has("attributes") ? object.get("attributes") : object);
    }
    for (String key : List.of("", "/attributes", "/nodePosition", "/position", "/pos")) {
      position(node, object.at(key), line);
    }
  }

  /** Without ids, as d3 has it, edges refer to nodes by their place in the list. */
  private String place(JsonNode object, int line) {
    String place = Integer.toString(declaredGraph.nodeCount());
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      boolean mayBeId = OTHER_ID.matcher(field.getKey()).matches() || field.getKey().equals("name");
      if (mayBeId && field.getValue().isNumber() && !text(field.getValue()).equals(place)) {
        throw new SyntaxException(
            line,
            "the edges could mean this node by its place, %s, or by its '%s'. Give each node an 'id'."
                .formatted(place, field.getKey()));
      }
    }
    return place;
  }

  private static String label(JsonNode fields) {
    return text(fields.has("label") ? fields.get("label") : fields.path("name"));
  }

  private static void position(DeclaredGraph.Item node, JsonNode position, int line) {
    JsonNode x = position.isArray() ? position.path(0) : position.path("x");
    JsonNode y = position.isArray() ? position.path(1) : position.path("y");
    if (x.isValueNode() && y.isValueNode()) {
      node.set("x", text(x), line);
      node.set("y", text(y), line);
    }
  }

  /** Its positions are those on a screen, with y pointing down. */
  private void cytoscapeNode(JsonNode object, int line) {
    nodesHaveIds = true;
    JsonNode data = object.path("data");
    // networkx writes a tuple as text here, and as a list in the edges.
    JsonNode id =
        data.path("value").isArray() && data.path("id").asText().startsWith("(")
            ? data.get("value")
            : data.get("id");
    DeclaredGraph.Item node = declaredGraph.node(id == null ? null : text(id), line);
    node.label = label(data);
    position(node, object.path("position"), line);
    node.y = node.y == null ? null : -node.y;
    position(node, data.path("pos"), line);
    if (data.hasNonNull("parent")) {
      declaredGraph.markGroup(text(data.get("parent")));
    }
  }

  void edge(JsonNode element, int line) {
    boolean isCytoscape = !element.has("source") && element.path("data").has("source");
    JsonNode object = isCytoscape ? element.get("data") : element;
    DeclaredGraph.Link edge = declaredGraph.edge(line);
    object.properties().forEach(field -> edge.set(field.getKey(), text(field.getValue())));
    boolean saysFromAndTo = edge.source == null && object.has("from") && object.has("to");
    if (saysFromAndTo) {
      edge.set("source", text(object.get("from")));
      edge.set("target", text(object.get("to")));
    }
    if (isCytoscape || saysFromAndTo) {
      edge.directed = true;
      graph.arcsMayMeanEdges();
    }
    if (object.path("undirected").asBoolean() || object.path("bidirectional").asBoolean()) {
      edge.directed = false;
    }
    edge.prefersLabels =
        declaredGraph.nodeCount() > 0
            && !nodesHaveIds
            && object.path(saysFromAndTo ? "from" : "source").isTextual();
  }

  /** One of Cytoscape's elements. Returns whether it is an edge. */
  boolean element(JsonNode object, int line) {
    boolean isEdge = object.path("data").has("source");
    if (isEdge) {
      edge(object, line);
    } else if (object.has("data")) {
      cytoscapeNode(object, line);
    }
    return isEdge;
  }

  /**
   * As in Nav2, a point is a node, a line is a one-way edge, and all else is passed over. Returns
   * whether it is an edge.
   */
  boolean feature(JsonNode feature, int line) {
    JsonNode properties = feature.path("properties");
    String shape = feature.at("/geometry/type").asText();
    boolean isEdge = shape.equals("LineString") || shape.equals("MultiLineString");
    if (isEdge
        ? !properties.has("startid") || !properties.has("endid")
        : shape.equals("Point") && !properties.has("id")) {
      throw notNav2(line);
    }
    if (isEdge) {
      DeclaredGraph.Link edge = declaredGraph.edge(line);
      edge.set("source", text(properties.get("startid")));
      edge.set("target", text(properties.get("endid")));
      edge.directed = true;
    } else if (shape.equals("Point")) {
      DeclaredGraph.Item node = declaredGraph.node(text(properties.get("id")), line);
      node.label =
          text(properties.has("name") ? properties.get("name") : properties.at("/metadata/name"));
      position(node, feature.at("/geometry/coordinates"), line);
    }
    return isEdge;
  }

  static SyntaxException notNav2(int line) {
    return new SyntaxException(
        line,
        "this is GeoJSON, but no Nav2 route graph, whose points have an 'id', and its lines a"
            + " 'startid' and an 'endid'.");
  }

  /** networkx writes a tuple as a list, and some programs write 2 as 2.0. */
  private static String text(JsonNode value) {
    if (value.isNumber() && value.canConvertToExactIntegral() && value.canConvertToLong()) {
      return Long.toString(value.asLong());
    }
    return value.isContainerNode() ? value.toString() : value.isNull() ? "" : value.asText();
  }
}
