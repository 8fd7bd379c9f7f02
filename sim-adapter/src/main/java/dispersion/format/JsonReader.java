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
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.function.Consumer;

/**
 * Reads JSON that has lists of nodes and edges: networkx's, d3's, vis.js's and graphology's,
 * Cytoscape's elements, the layouts of VDMA's LIF, and the features of a Nav2 route graph.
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
  private final DeclaredGraph declaredGraph;
  private final JsonItems items;
  private final Consumer<String> warnings;
  private boolean sawEdges;

  private JsonReader(JsonParser parser, Graph graph, Consumer<String> warnings) {
    this.parser = parser;
    this.warnings = warnings;
    declaredGraph = new DeclaredGraph(graph);
    items = new JsonItems(declaredGraph, graph);
  }

  static void read(String text, Graph graph, Consumer<String> warnings) {
    try (JsonParser parser = JSON.createParser(new StringReader(text))) {
      new JsonReader(parser, graph, warnings).document().finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private DeclaredGraph document() throws IOException {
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
          1,
          "expected a list of 'edges' or 'links', Cytoscape's 'elements', LIF's 'layouts' or Nav2's"
              + " 'features'.");
    }
    return declaredGraph;
  }

  private void graph() throws IOException {
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      parser.nextToken();
      switch (key) {
        case "directed" -> declaredGraph.directed = parser.getText().matches("(?i)true|1");
        case "options" -> items.options(tree());
        case "nodes" -> each(line -> items.node(tree(), line));
        case "edges", "links" -> {
          sawEdges = true;
          each(line -> items.edge(tree(), line));
        }
        case "elements" -> elements();
        case "features" -> features();
        case "origins" -> origins();
        case "layouts" -> {
          declaredGraph.directed = true;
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

  private JsonNode tree() throws IOException {
    return JSON.readTree(parser);
  }

  /** Cytoscape has its nodes and edges in a list each, or mixed in one. */
  private void elements() throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT && declaredGraph.nodeCount() == 0) {
      graph();
    } else if (isListOfOurs()) {
      each(line -> sawEdges |= items.element(tree(), line));
    }
  }

  private void features() throws IOException {
    if (!isListOfOurs()) {
      return;
    }
    each(line -> sawEdges |= items.feature(tree(), line));
    if (!sawEdges) {
      throw JsonItems.notNav2(1);
    }
  }

  private void origins() throws IOException {
    int[] origins = {0};
    if (isListOfOurs()) {
      each(
          line -> {
            origins[0]++;
            graph();
          });
    }
    if (origins[0] > 1) {
      warnings.accept(
          "It has %d origins, and each position counts from its own.".formatted(origins[0]));
    }
  }

  /** Beside a list of nodes, such a key holds something else, which is passed over. */
  private boolean isListOfOurs() throws IOException {
    boolean isOurs =
        parser.currentToken() == JsonToken.START_ARRAY
            && !sawEdges
            && declaredGraph.nodeCount() == 0;
    if (!isOurs) {
      parser.skipChildren();
    }
    return isOurs;
  }

  private int line() {
    return Math.max(1, parser.currentTokenLocation().getLineNr());
  }
}
