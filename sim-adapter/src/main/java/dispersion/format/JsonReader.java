package dispersion.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * Reads networkx's node-link JSON, and VDMA's Layout Interchange Format. Both have lists of nodes
 * and edges. LIF's stand in layouts, which together are one graph, and its edges are one-way.
 */
final class JsonReader {
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
              .enable(
                  JsonReadFeature.ALLOW_JAVA_COMMENTS,
                  JsonReadFeature.ALLOW_TRAILING_COMMA,
                  JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxNestingDepth(Tracks.MAX_DEPTH).build())
              .build());

  /** Reads the object that the parser stands on, to its end. */
  private interface Element {
    void read(int line) throws IOException;
  }

  private final JsonParser parser;
  private final Catalogue catalogue = new Catalogue();
  private boolean sawEdges;

  private JsonReader(JsonParser parser) {
    this.parser = parser;
  }

  static Catalogue read(String text) {
    try (JsonParser parser = JSON.createParser(text)) {
      return new JsonReader(parser).document();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Catalogue document() throws IOException {
    try {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new SyntaxException(line(), "expected an object with 'nodes' or 'layouts'.");
      }
      graph();
      if (parser.nextToken() != null) {
        throw new SyntaxException(line(), "expected the end of the file, as a track is one graph.");
      }
    } catch (StreamConstraintsException e) {
      throw new SyntaxException(
          line(),
          "a value is too long, or is nested more than %d deep.".formatted(Tracks.MAX_DEPTH));
    } catch (JsonProcessingException e) {
      String why =
          e.getOriginalMessage()
              .replaceFirst("(?s)\\s*\\((start marker|for \\w+ starting) at.*", "");
      throw new SyntaxException(
          parser.currentLocation().getLineNr(), "expected valid JSON. " + why + ".");
    }
    if (!sawEdges) {
      throw new SyntaxException(
          1, "expected a list of 'edges' or 'links', as in node-link JSON or in LIF's 'layouts'.");
    }
    return catalogue;
  }

  private void graph() throws IOException {
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      parser.nextToken();
      switch (key) {
        case "directed" -> catalogue.directed = parser.getText().matches("(?i)true|1");
        case "nodes" -> each(line -> node(JSON.readTree(parser), line));
        case "edges", "links" -> {
          sawEdges = true;
          each(line -> edge(JSON.readTree(parser), line));
        }
        case "layouts" -> {
          catalogue.directed = true;
          each(line -> graph());
        }
        default -> parser.skipChildren();
      }
    }
  }

  private void each(Element element) throws IOException {
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      throw SyntaxException.expected(line(), "a list", SyntaxException.quote(parser.getText()));
    }
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (parser.currentToken() != JsonToken.START_OBJECT) {
        throw SyntaxException.expected(
            line(), "an object", SyntaxException.quote(parser.getText()));
      }
      element.read(line());
    }
  }

  private void node(JsonNode object, int line) {
    JsonNode id = object.has("nodeId") ? object.get("nodeId") : object.path("id");
    // Without ids, as d3 has it, edges refer to nodes by their place in the list.
    Catalogue.Item node =
        catalogue.node(
            id.isMissingNode() ? Integer.toString(catalogue.nodeCount()) : text(id), line);
    if (id.isMissingNode()) {
      node.label = text(object.path("name"));
    }
    for (JsonNode position :
        List.of(object, object.path("nodePosition"), object.path("position"), object.path("pos"))) {
      JsonNode x = position.isArray() ? position.path(0) : position.path("x");
      JsonNode y = position.isArray() ? position.path(1) : position.path("y");
      if (x.isValueNode() && y.isValueNode()) {
        node.set("x", text(x), line);
        node.set("y", text(y), line);
      }
    }
  }

  private void edge(JsonNode object, int line) {
    Catalogue.Link edge = catalogue.edge(line);
    object.properties().forEach(field -> edge.set(field.getKey(), text(field.getValue())));
  }

  /** networkx writes a tuple as a list, and some programs write 2 as 2.0. */
  private static String text(JsonNode value) {
    if (value.isNumber() && value.canConvertToExactIntegral() && value.canConvertToLong()) {
      return Long.toString(value.asLong());
    }
    return value.isContainerNode() ? value.toString() : value.isNull() ? "" : value.asText();
  }

  private int line() {
    return Math.max(1, parser.currentTokenLocation().getLineNr());
  }
}
