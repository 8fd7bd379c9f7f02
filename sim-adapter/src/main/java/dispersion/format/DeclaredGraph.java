package dispersion.format;

import static dispersion.algorithm.Memory.NO_PORT;
import static java.util.Objects.requireNonNullElse;

import dispersion.track.Point;
import dispersion.track.TrackBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A graph from a format in which nodes are declared with ids, and edges refer to those. A node is
 * named by its label, or by its id if it has none, or by both if another has the same label.
 */
final class DeclaredGraph {
  /** A declared node. Readers fill in what they find. */
  static final class Item {
    final String id;
    String label = "";
    @Nullable Double x;
    @Nullable Double y;

    /** A box drawn round other nodes. It is no junction, unless an edge ends on it. */
    boolean isGroup;

    private boolean hasEdge;
    private String name = "";

    private Item(String id) {
      this.id = id;
    }

    /** Takes an attribute, if it is one that a track has a use for. */
    void set(String key, String value, int line) {
      switch (key.toLowerCase(Locale.ROOT)) {
        case "label" -> label = value;
        case "name" -> label = label.isEmpty() ? value : label;
        case "x", "longitude" -> x = coordinate(value, line);
        case "y", "latitude" -> y = coordinate(value, line);
        default -> {}
      }
    }

    private static @Nullable Double coordinate(String value, int line) {
      return value.isBlank() ? null : Numbers.coordinate(value, line);
    }
  }

  /** A declared edge. Without a word on its direction, it has the graph's. */
  static final class Link {
    final int line;
    @Nullable String source;
    @Nullable String target;
    @Nullable Boolean directed;

    /** Whether its ends are a node's label where one has that, and its id only otherwise. */
    boolean prefersLabels;

    private int sourcePort = NO_PORT;
    private int targetPort = NO_PORT;

    private Link(int line) {
      this.line = line;
    }

    void set(String key, String value) {
      switch (key.toLowerCase(Locale.ROOT).replace("_", "")) {
        case "source", "startnodeid" -> source = Text.name(value);
        case "target", "endnodeid" -> target = Text.name(value);
        case "sourceport" -> sourcePort = port(value);
        case "targetport" -> targetPort = port(value);
        default -> {}
      }
    }

    /** A port with a name, such as "north", only says where to draw the edge. */
    private int port(String value) {
      return Numbers.isDecimal(value.strip()) ? Numbers.port(value, line) : NO_PORT;
    }
  }

  private final Map<String, Item> items = new LinkedHashMap<>();
  private final List<Link> links = new ArrayList<>();
  private final Map<String, Item> byLabel = new HashMap<>();
  private final Set<String> groups = new HashSet<>();
  private final Graph graph;
  private int nodeCount;
  boolean directed;

  DeclaredGraph(Graph graph) {
    this.graph = graph;
  }

  Item node(@Nullable String id, int line) {
    if (id == null) {
      throw new SyntaxException(line, "expected an id for this node.");
    }
    if (nodeCount++ == TrackBuilder.MAX_NODES) {
      throw TrackBuilder.tooMany(TrackBuilder.MAX_NODES, "nodes");
    }
    Item item = new Item(Text.name(id));
    if (!graph.onlyCounts() && items.putIfAbsent(item.id, item) != null) {
      throw SyntaxException.expected(line, "a new id", SyntaxException.quote(item.id) + " again");
    }
    return item;
  }

  /** Marks a node as a group, whether or not it has been declared yet. */
  void markGroup(String id) {
    groups.add(Text.name(id));
  }

  int nodeCount() {
    return nodeCount;
  }

  Link edge(int line) {
    if (links.size() == 2 * TrackBuilder.MAX_EDGES) {
      throw TrackBuilder.tooMany(TrackBuilder.MAX_EDGES, "edges");
    }
    if (graph.onlyCounts() && !links.isEmpty()) {
      count(links.remove(0));
    }
    links.add(new Link(line));
    return links.get(links.size() - 1);
  }

  /** The file may yet say that it is directed, so each edge counts only as an arc. */
  private void count(Link link) {
    if (link.source != null && link.target != null) {
      graph.arc(link.source, NO_PORT, link.target, NO_PORT);
    }
  }

  /** Hands all to the graph. */
  void finish() {
    if (graph.onlyCounts()) {
      links.forEach(this::count);
      return;
    }
    if (links.stream().anyMatch(link -> link.prefersLabels)) {
      items.values().forEach(item -> byLabel.putIfAbsent(Text.name(item.label), item));
    }
    for (Link link : links) {
      end(link.source, link).hasEdge = true;
      end(link.target, link).hasEdge = true;
    }
    items.values().removeIf(item -> (item.isGroup || groups.contains(item.id)) && !item.hasEdge);
    name();
    for (Item item : items.values()) {
      graph.node(item.name);
      if (item.x != null && item.y != null) {
        graph.position(item.name, new Point(item.x, item.y));
      }
    }
    for (Link link : links) {
      String from = end(link.source, link).name;
      String to = end(link.target, link).name;
      if (requireNonNullElse(link.directed, directed)) {
        graph.arc(from, link.sourcePort, to, link.targetPort);
      } else {
        graph.edge(from, link.sourcePort, to, link.targetPort);
      }
    }
  }

  private Item end(@Nullable String id, Link link) {
    if (id == null) {
      throw new SyntaxException(link.line, "expected a source and a target for this edge.");
    }
    Item item = link.prefersLabels && byLabel.containsKey(id) ? byLabel.get(id) : items.get(id);
    if (item == null) {
      throw SyntaxException.expected(
          link.line, "the id of a node that the file declares", SyntaxException.quote(id));
    }
    return item;
  }

  private void name() {
    Map<String, Integer> uses = new HashMap<>();
    for (Item item : items.values()) {
      String label = Text.name(item.label).replaceAll("\\s+", " ");
      item.name = label.isEmpty() ? item.id : label;
      uses.merge(item.name, 1, Integer::sum);
    }
    for (Item item : items.values()) {
      if (uses.getOrDefault(item.name, 0) > 1) {
        do {
          item.name += " (" + item.id + ")";
        } while (uses.putIfAbsent(item.name, 1) != null);
      }
    }
  }
}
