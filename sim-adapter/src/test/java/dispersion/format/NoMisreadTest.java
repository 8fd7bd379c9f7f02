package dispersion.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dispersion.BadInputException;
import dispersion.track.Point;
import dispersion.track.Track;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Writes random graphs in many forms, under a name that says nothing. Each comes back as it was, or
 * with a message that names the doubt.
 */
class NoMisreadTest {
  private static final int SEEDS = Integer.getInteger("seeds", 150);

  /**
   * @param firstNumber what the first node is called in a form that has no names; or else null
   * @param doubt a pattern for what may be said in place of reading it; empty if it must be read
   */
  record Form(String name, Integer firstNumber, String doubt, Function<WrittenGraph, String> text) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static Form read(String name, Function<WrittenGraph, String> text) {
    return new Form(name, null, "", text);
  }

  private static Form doubted(String name, String doubt, Function<WrittenGraph, String> text) {
    return new Form(name, null, doubt, text);
  }

  private static String json(String text) {
    return text.replace('\'', '"');
  }

  static Stream<Form> matrices() {
    return Stream.of(
        new Form("bare", 0, "", g -> g.matrix("", "1", "0", ",")),
        new Form("weights", 0, "", g -> g.matrix("", "%d", "0", " ")),
        new Form("savetxt", 0, "", g -> g.matrix("", "%d.000000e+00", "0.000000e+00", " ")),
        new Form("blanks", 0, "", g -> g.matrix("", "1", "", ",")),
        new Form("blanks between tabs", 0, "--no-header", g -> g.matrix("", "%d", "", "\t")),
        new Form(
            "under its size", 0, "", g -> g.names().size() + "\n" + g.matrix("", "1", "0", " ")),
        new Form("infinite for none", 0, "", g -> g.matrix("", "%d", "inf", ",")),
        read(
            "pandas",
            g -> "," + g.eachNode("%s", ",") + "\n" + g.matrix("%s,", "%d.0", "0.0", ",")),
        read(
            "pandas without index",
            g -> g.eachNode("%s", ",") + "\n" + g.matrix("", "%d", "0", ",")),
        read("pandas without header", g -> g.matrix("%s,", "1", "0", ",")),
        read(
            "booleans",
            g -> "," + g.eachNode("%s", ",") + "\n" + g.matrix("%s,", "True", "False", ",")),
        read("R", g -> g.eachNode("\"%s\"", " ") + "\n" + g.matrix("\"%s\" ", "1", "0", " ")),
        doubted(
            "pasted",
            "--header",
            g -> "\t" + g.eachNode("%s", "\t") + "\n" + g.matrix("%s\t", "x", "", "\t")),
        read(
            "spreadsheet",
            g ->
                "Our floor;;\n;;\nfrom/to;"
                    + g.eachNode("%s", ";")
                    + "\n"
                    + g.matrix("%s;", "%d,5", "", ";")
                    + ";;\n"),
        doubted(
            "with totals",
            "matrix",
            g ->
                ","
                    + g.eachNode("%s", ",")
                    + ",sum\n"
                    + g.matrix("%s,", "1", "0", ",").replace("\n", ",9\n")),
        new Form(
            "minus one for none", 0, "matrix|coordinates", g -> g.matrix("", "%d", "-1", " ")));
  }

  static Stream<Form> lists() {
    return Stream.of(
        read("networkx", g -> "#draw.py\n# GMT Mon Jan  5\n#\n" + g.lists("%s%s", " ", " ", false)),
        read("each edge twice", g -> g.lists("%s%s", " ", " ", true)),
        read("rows of a CSV", g -> g.lists("%s%s", ",", ",", true)),
        read("colons", g -> g.lists("%s:%s", " ", " ", true)),
        read("colons, each edge once", g -> g.lists("%s:%s", " ", ", ", false)),
        read("YAML", g -> g.lists("%s: [%s]", "", ", ", true)),
        read("in one cell", g -> "node,neighbours\n" + g.lists("%s,\"%s\"", "", ",", true)),
        doubted("without leaves", "adjacency|--header", NoMisreadTest::listsWithoutLeaves),
        read("arrows", g -> g.lists("%s ->%s", " ", " ", true)),
        read("YAML in blocks", g -> g.lists("%s:%s", "\n- ", "\n- ", true)),
        read("networkx with commas", g -> g.lists("%s%s", ",", ",", false)),
        read(
            "R's numbered rows", g -> "\"from\" \"to\"\n" + g.eachEdge("\"%6$d\" %1$s %2$s", "\n")),
        read(
            "pandas in print",
            g -> "  source target weight\n" + g.eachEdge("%6$d  %1$s  %2$s  %5$d", "\n")));
  }

  /** Nothing tells lines of three names from edges with a note, so those keep their leaves. */
  private static String listsWithoutLeaves(WrittenGraph graph) {
    String whole = graph.lists("%s%s", ";", ";", false);
    String shorter = whole.replaceAll("(?m)^\\w+\n", "");
    return shorter.matches("(\\w+;\\w+;\\w+\n)+") ? whole : shorter;
  }

  static Stream<Form> layouts() {
    return Stream.of(
        read(
            "LIF 2",
            g ->
                json(
                    "{'origins': [{'layouts': [{'nodes': [%s], 'edges': [%s]}]}]}"
                        .formatted(
                            g.eachNode(
                                "{'nodeId': '%1$s', 'nodePosition': {'x': %3$d, 'y': %4$d}}", ","),
                            g.eachEdge(
                                "{'startNodeId': '%1$s', 'endNodeId': '%2$s'}, {'startNodeId':"
                                    + " '%2$s', 'endNodeId': '%1$s'}",
                                ",")))),
        new Form(
            "Nav2",
            0,
            "",
            g ->
                json(
                    "{'type': 'FeatureCollection', 'features': [%s, %s]}"
                        .formatted(
                            g.eachEdge(
                                "{'properties': {'id': 9%6$d, 'startid': %3$d, 'endid': %4$d},"
                                    + " 'geometry': {'type': 'LineString'}}",
                                ","),
                            g.eachNode(
                                "{'properties': {'id': %2$d}, 'geometry': {'type': 'Point',"
                                    + " 'coordinates': [%3$d, %4$d]}}",
                                ",")))),
        read(
            "RMF graph",
            g ->
                "levels:\n  L1:\n    lanes:\n%s\n    vertices:\n%s\n"
                    .formatted(
                        g.eachEdge("    - [%3$d, %4$d, {}]\n    - [%4$d, %3$d, {}]", "\n"),
                        g.eachNode("    - [%3$d, %4$d, {name: %1$s}]", "\n"))),
        read(
            "RMF building",
            g ->
                "levels:\n  L1:\n    lanes:\n%s\n    measurements: [[0, 1, {distance: [3, 2]}]]\n    vertices:\n%s\n    - [5, 5, 0, wall]\n"
                    .formatted(
                        g.eachEdge("    - [%3$d, %4$d, {bidirectional: [4, true]}]", "\n"),
                        g.eachNode("    - [%3$d0, -%4$d0, 0, %1$s]", "\n"))),
        read(
            "openTCS",
            g ->
                "<model>%s%s</model>"
                    .formatted(
                        g.eachNode(
                            "<point name='%1$s' xPosition='%3$d000' yPosition='%4$d000'/>", ""),
                        g.eachEdge(
                            "<path sourcePoint='%s' destinationPoint='%s' maxVelocity='9'"
                                + " maxReverseVelocity='9'/>",
                            ""))),
        read(
            "from and to",
            g ->
                json(
                    "{'edges': [%s], 'nodes': [%s]}"
                        .formatted(
                            g.eachEdge(
                                "{'from': '%1$s', 'to': '%2$s'}, {'from': '%2$s', 'to': '%1$s'}",
                                ","),
                            g.eachNode("{'id': '%1$s', 'x': %3$d, 'y': %4$d}", ",")))),
        read(
            "graphology",
            g ->
                json(
                    "{'options': {'type': 'mixed'}, 'nodes': [%s], 'edges': [%s]}"
                        .formatted(
                            g.eachNode(
                                "{'key': '7%2$d', 'attributes': {'label': '%1$s', 'x': %3$d, 'y':"
                                    + " %4$d}}",
                                ","),
                            g.eachEdge("{'source': '7%3$d', 'target': '7%4$d'}", ",")))),
        read(
            "Cytoscape",
            g ->
                json(
                    "{'elements': [%s, %s]}"
                        .formatted(
                            g.eachNode(
                                "{'data': {'id': '%1$s'}, 'position': {'x': %3$d, 'y': -%4$d}}",
                                ","),
                            g.eachEdge("{'data': {'source': '%s', 'target': '%s'}}", ",")))),
        read(
            "networkx's GML",
            g ->
                "graph [ %s %s ]"
                    .formatted(
                        g.eachNode("node [ id %2$d label \"%1$s\" pos %3$d pos %4$d ]", " "),
                        g.eachEdge("edge [ source %3$d target %4$d ]", " "))));
  }

  static Stream<Form> others() {
    Function<WrittenGraph, String> counts = g -> g.names().size() + " " + g.edges().size() + "\n";
    return Stream.of(
        doubted("counts", "count|METIS", g -> counts.apply(g) + g.eachEdge("%s %s", "\n")),
        doubted(
            "counts and weights",
            "count|METIS",
            g -> counts.apply(g) + g.eachEdge("%s %s %5$d", "\n")),
        doubted("one count", "count", g -> g.names().size() + "\n" + g.eachEdge("%s %s", "\n")),
        doubted(
            "METIS", "METIS", g -> counts.apply(g) + g.numbered(1).lists("%2$s", "", " ", true)),
        doubted("SIF", "SIF", g -> g.eachEdge("%s\tlane\t%s", "\n")),
        doubted("SIF with spaces", "SIF", g -> g.lists("%s pp%s", " ", " ", true)),
        doubted(
            "TGF",
            "TGF",
            g -> g.eachNode("%2$d n%1$s", "\n") + "\n#\n" + g.eachEdge("%3$d %4$d", "\n")),
        doubted(
            "DIMACS",
            "DIMACS",
            g -> "c made by us\np edge " + counts.apply(g) + g.eachEdge("e %s %s", "\n")),
        doubted("tagged lines", "first column", g -> g.eachEdge("edge %s %s", "\n")),
        doubted("Mermaid", "Mermaid", g -> "flowchart TD\n" + g.eachEdge("  %s --- %s", "\n")),
        doubted("Pajek", "Pajek", g -> "*Vertices 9\n*Edges\n" + g.eachEdge("%s %s", "\n")),
        doubted("graph6", "graph6", WrittenGraph::graph6),
        doubted(
            "GEXF",
            "GEXF",
            g ->
                "<gexf version='1.3'>"
                    + g.eachEdge("<edge source='%s' target='%s'/>", " ")
                    + "</gexf>"),
        doubted("YAML of edges", "YAML", g -> "edges:\n" + g.eachEdge("- [%s, %s]", "\n")),
        doubted("waypoints", "coordinates", g -> "name,x,y\n" + g.eachNode("%1$s,%3$d,%4$d", "\n")),
        doubted(
            "bare waypoints", "coordinates|adjacency", g -> g.eachNode("%1$s %3$d.5 %4$d", "\n")),
        doubted(
            "segments",
            "coordinates|matrix",
            g ->
                g.edges().stream()
                    .map(
                        edge ->
                            edge.stream()
                                .map(end -> WrittenGraph.x(end) + " " + WrittenGraph.y(end))
                                .collect(Collectors.joining(" ")))
                    .collect(Collectors.joining("\n"))));
  }

  @ParameterizedTest
  @MethodSource({"matrices", "lists", "layouts", "others"})
  void itComesBackOrIsNamed(Form form) {
    for (int seed = 0; seed < SEEDS; seed++) {
      WrittenGraph graph = WrittenGraph.random(seed);
      String text = form.text().apply(graph);
      List<String> expected =
          (form.firstNumber() == null ? graph : graph.numbered(form.firstNumber())).namedEdges();
      List<String> said = new ArrayList<>();
      try {
        if (WrittenGraph.namedEdges(Samples.parse("t", text, said::add)).equals(expected)) {
          continue;
        }
      } catch (BadInputException refusal) {
        said.add(refusal.getMessage());
      }
      String message = String.join(" ", said);
      assertThat(form.doubt()).as("%s%n%s", text, message).isNotEmpty();
      assertThat(message).as(text).containsPattern(form.doubt());
      assertAdviceOnColumnsIsRight(message, text, expected);
    }
  }

  private static void assertAdviceOnColumnsIsRight(
      String message, String text, List<String> expected) {
    Matcher advice = Pattern.compile("--columns (\\d),(\\d) and --(no-)?header").matcher(message);
    if (advice.find()) {
      Hints hints =
          new Hints(
              null,
              null,
              null,
              advice.group(3) == null,
              null,
              List.of(advice.group(1), advice.group(2)));
      assertThat(
              WrittenGraph.namedEdges(
                  Tracks.parse("t", text.getBytes(UTF_8), hints, warning -> {})))
          .isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void aLayoutKeepsItsPositionsInMetres(Form form) {
    Track track = Samples.parse("t", form.text().apply(WrittenGraph.random(1)));

    assertThat(track.nodeCount()).isGreaterThan(4);
    for (int node = 0; node < track.nodeCount(); node++) {
      assertThat(track.position(node))
          .contains(new Point(WrittenGraph.x(node), WrittenGraph.y(node)));
    }
  }

  /** A very short list may be some other thing too, and then draws a warning, or needs a flag. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "%s %s",
        "%2$s,%1$s",
        "%s %s %5$d",
        "%2$s\t%1$s\t%5$d",
        "%2$s,%1$s,%5$d.5",
        "%s;%s;by the window",
        "%2$s %1$s wide",
        "%s %s %5$d 17%6$d"
      })
  void anOrdinaryListOfEdgesIsStillOne(String line) {
    int doubted = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      WrittenGraph graph = WrittenGraph.random(seed);
      String text = graph.eachEdge(line, "\n");
      List<String> said = new ArrayList<>();
      try {
        assertThat(WrittenGraph.namedEdges(Samples.parse("t", text, said::add)))
            .as(text)
            .isEqualTo(graph.namedEdges());
      } catch (BadInputException refusal) {
        assertThat(graph.edges()).as("%s%n%s", text, refusal).hasSizeLessThan(4);
        assertThat(refusal).hasMessageContaining(" --");
        doubted++;
      }
      doubted += said.size();
    }
    assertThat(doubted).isLessThan(SEEDS / 10);
  }
}
