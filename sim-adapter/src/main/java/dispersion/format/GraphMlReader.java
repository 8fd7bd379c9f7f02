package dispersion.format;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import javax.xml.stream.XMLStreamException;

/** Reads GraphML, with yEd's labels and positions. */
final class GraphMlReader {
  private final Xml xml;
  private final DeclaredGraph declaredGraph;

  /** The attribute that each key's id stands for. */
  private final Map<String, String> keys = new HashMap<>();

  private boolean sawGraph;

  private GraphMlReader(Xml xml, DeclaredGraph declaredGraph) {
    this.xml = xml;
    this.declaredGraph = declaredGraph;
  }

  static void read(String text, Graph graph) {
    DeclaredGraph declaredGraph = new DeclaredGraph(graph);
    Xml.read(text, "graphml", xml -> xml.children(new GraphMlReader(xml, declaredGraph)::topLevel));
    declaredGraph.finish();
  }

  private void topLevel(String name) throws XMLStreamException {
    if (name.equals("graph")) {
      if (sawGraph) {
        throw SyntaxException.expected(xml.line(), "one graph, as a track is one", "a second");
      }
      sawGraph = true;
      graph();
      return;
    }
    if (name.equals("key")) {
      keys.put(xml.attribute("id", ""), xml.attribute("attr.name", xml.attribute("id", "")));
    }
    xml.skip();
  }

  private void graph() throws XMLStreamException {
    boolean directed = xml.attribute("edgedefault", "").equalsIgnoreCase("directed");
    xml.children(
        name -> {
          switch (name) {
            case "node" -> node();
            case "edge" -> edge(directed);
            case "hyperedge" ->
                throw SyntaxException.expected(xml.line(), "edges with two ends", "a hyperedge");
            default -> xml.skip();
          }
        });
  }

  private void node() throws XMLStreamException {
    DeclaredGraph.Item node = declaredGraph.node(xml.attribute("id"), xml.line());
    xml.children(
        name -> {
          switch (name) {
            case "graph" -> {
              node.isGroup = true;
              graph();
            }
            case "data" -> node.set(key(), xml.children(inner -> drawing(inner, node)), xml.line());
            default -> xml.skip();
          }
        });
  }

  /** yEd gives a box by its top left corner, with y pointing down. */
  private void drawing(String name, DeclaredGraph.Item node) throws XMLStreamException {
    if (name.equals("Geometry") || name.equals("RectD")) {
      node.x = xml.number("x") + xml.number("width") / 2;
      node.y = -(xml.number("y") + xml.number("height") / 2);
    }
    boolean isLabel = name.equals("NodeLabel") || name.equals("Label.Text") || name.equals("Label");
    String inAttribute = xml.attribute("Text", "");
    String text = inAttribute + xml.children(inner -> drawing(inner, node));
    if (isLabel && node.label.isBlank()) {
      node.label = text;
    }
  }

  private void edge(boolean directed) throws XMLStreamException {
    DeclaredGraph.Link edge = declaredGraph.edge(xml.line());
    xml.forEachAttribute(edge::set);
    edge.directed = xml.attribute("directed", String.valueOf(directed)).matches("(?i)true|1");
    xml.children(
        name -> {
          String key = name.equals("data") ? key() : "";
          String value = xml.skip();
          if (key.toLowerCase(Locale.ROOT).endsWith("port")) {
            edge.set(key, value);
          }
        });
  }

  private String key() {
    String id = xml.attribute("key", "");
    return keys.getOrDefault(id, id);
  }
}
