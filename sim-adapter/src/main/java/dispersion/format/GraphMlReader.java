package dispersion.format;

import static javax.xml.stream.XMLStreamConstants.CDATA;
import static javax.xml.stream.XMLStreamConstants.CHARACTERS;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import java.io.StringReader;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads GraphML, with yEd's labels and positions. It loads no DTD and no entity. */
final class GraphMlReader {
  /** The text is decoded already, so the declaration has nothing left to say. */
  private static final Pattern DECLARATION = Pattern.compile("\\A(\\s*+)<\\?xml\\s[^>\\n]*+>");

  /** Reads the element that the parser stands on, to its end. */
  private interface Child {
    void read(String name) throws XMLStreamException;
  }

  private final XMLStreamReader xml;
  private final Catalogue catalogue = new Catalogue();

  /** The attribute that each key's id stands for. */
  private final Map<String, String> keys = new HashMap<>();

  private int depth;
  private boolean sawGraph;

  private GraphMlReader(XMLStreamReader xml) {
    this.xml = xml;
  }

  static Catalogue read(String text) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      return new GraphMlReader(
              factory.createXMLStreamReader(
                  new StringReader(DECLARATION.matcher(text).replaceFirst("$1"))))
          .document();
    } catch (XMLStreamException e) {
      String why = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
      throw new SyntaxException(
          e.getLocation() == null ? 1 : e.getLocation().getLineNumber(),
          "expected well-formed XML. " + why);
    } catch (MissingResourceException e) {
      // The JDK's parser has no message for a control character in a DTD.
      throw new SyntaxException(1, "expected well-formed XML, but its DOCTYPE is broken.");
    }
  }

  private Catalogue document() throws XMLStreamException {
    while (xml.hasNext()) {
      if (xml.next() == START_ELEMENT) {
        if (!xml.getLocalName().equals("graphml")) {
          throw SyntaxException.expected(line(), "<graphml>", "<" + xml.getLocalName() + ">");
        }
        children(this::topLevel);
      }
    }
    return catalogue;
  }

  private void topLevel(String name) throws XMLStreamException {
    if (name.equals("graph")) {
      if (sawGraph) {
        throw SyntaxException.expected(line(), "one graph, as a track is one", "a second");
      }
      sawGraph = true;
      graph();
      return;
    }
    if (name.equals("key")) {
      keys.put(attribute("id", ""), attribute("attr.name", attribute("id", "")));
    }
    skip();
  }

  private void graph() throws XMLStreamException {
    boolean directed = attribute("edgedefault", "").equalsIgnoreCase("directed");
    children(
        name -> {
          switch (name) {
            case "node" -> node();
            case "edge" -> edge(directed);
            case "hyperedge" ->
                throw SyntaxException.expected(line(), "edges with two ends", "a hyperedge");
            default -> skip();
          }
        });
  }

  private void node() throws XMLStreamException {
    Catalogue.Item node = catalogue.node(xml.getAttributeValue(null, "id"), line());
    children(
        name -> {
          switch (name) {
            case "graph" -> {
              node.isGroup = true;
              graph();
            }
            case "data" -> node.set(key(), children(inner -> drawing(inner, node)), line());
            default -> skip();
          }
        });
  }

  /** yEd gives a box by its top left corner, with y pointing down. */
  private void drawing(String name, Catalogue.Item node) throws XMLStreamException {
    if (name.equals("Geometry") || name.equals("RectD")) {
      node.x = number("x") + number("width") / 2;
      node.y = -(number("y") + number("height") / 2);
    }
    boolean isLabel = name.equals("NodeLabel") || name.equals("Label.Text") || name.equals("Label");
    String inAttribute = attribute("Text", "");
    String text = inAttribute + children(inner -> drawing(inner, node));
    if (isLabel && node.label.isBlank()) {
      node.label = text;
    }
  }

  private void edge(boolean directed) throws XMLStreamException {
    Catalogue.Link edge = catalogue.edge(line());
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      edge.set(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
    }
    edge.directed = attribute("directed", String.valueOf(directed)).matches("(?i)true|1");
    children(
        name -> {
          String key = name.equals("data") ? key() : "";
          String value = skip();
          if (key.toLowerCase(Locale.ROOT).endsWith("port")) {
            edge.set(key, value);
          }
        });
  }

  /** Reads to the end of the present element, and returns the text that stands directly in it. */
  private String children(Child child) throws XMLStreamException {
    if (++depth > Tracks.MAX_DEPTH) {
      throw SyntaxException.tooDeep(line());
    }
    StringBuilder text = new StringBuilder();
    for (int event = xml.next(); event != END_ELEMENT; event = xml.next()) {
      if (event == START_ELEMENT) {
        child.read(xml.getLocalName());
      } else if (event == CHARACTERS || event == CDATA) {
        text.append(xml.getText());
      }
    }
    depth--;
    return text.toString();
  }

  private String skip() throws XMLStreamException {
    return children(name -> skip());
  }

  private String key() {
    String id = attribute("key", "");
    return keys.getOrDefault(id, id);
  }

  private double number(String name) {
    return Numbers.coordinate(attribute(name, "0"), line());
  }

  /** Whatever its case, as yEd Live capitalises what yEd does not. */
  private String attribute(String name, String otherwise) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equalsIgnoreCase(name)) {
        return xml.getAttributeValue(i).strip();
      }
    }
    return otherwise;
  }

  private int line() {
    return xml.getLocation().getLineNumber();
  }
}
