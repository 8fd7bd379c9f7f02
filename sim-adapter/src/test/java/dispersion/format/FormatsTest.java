package dispersion.format;

import static dispersion.format.Samples.parse;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dispersion.BadInputException;
import dispersion.device.Bytes;
import dispersion.sim.RandomMultigraphs;
import dispersion.track.Point;
import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FormatsTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  static Set<String> samples() {
    return Samples.BY_FILE_NAME.keySet();
  }

  @ParameterizedTest
  @MethodSource("samples")
  void everyFormatGivesTheSameTrackHoweverItIsSaved(String name) {
    String text = Samples.BY_FILE_NAME.get(name);
    Track clean = parse(name, text);
    assertThat(clean).hasToString(Samples.EDGES);
    if (!name.endsWith("csv")) {
      assertThat(clean).isEqualTo(parse("t.dot", Samples.BY_FILE_NAME.get("t.dot")));
    }

    String decomposed = Normalizer.normalize(text, Normalizer.Form.NFD);
    for (String saved :
        List.of(
            text,
            "\uFEFF" + text,
            text.replace("\n", "\r\n"),
            text.replace("\n", "\r"),
            "\n \n" + text + "\n\u001a",
            decomposed)) {
      for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
        assertThat(
                Tracks.parse(
                    "no-extension",
                    saved.getBytes(Charset.forName(encoding)),
                    Hints.NONE,
                    warnings::add))
            .isEqualTo(clean);
      }
    }
  }

  @Test
  void windows1252IsReadWithAWarningAndAMixOfEncodingsIsRefused() {
    byte[] legacy = "Café,Œuf\nŒuf,b\n".getBytes(Charset.forName("windows-1252"));

    assertThat(Tracks.parse("t", legacy, Hints.NONE, warnings::add).name(1)).isEqualTo("Œuf");
    assertThat(warnings).singleElement().asString().contains("--encoding");
    assertThatThrownBy(
            () ->
                Tracks.parse(
                    "t", Bytes.join("a,Café\n".getBytes(UTF_8), legacy), Hints.NONE, warnings::add))
        .hasMessageStartingWith("t, line 2: expected text in UTF-8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          graph { a -- {b c} -- d }                         | a:0 -- b:0; a:1 -- c:0; b:1 -- d:0; c:1 -- d:1
          strict graph { a -- b; b -- a; a -- a }           | a:0 -- b:0; a:1 -- a:2
          digraph { a -> b -> a -> b }                      | a:0 -- b:0; a:1 -- b:1
          GRAPH g { a:1 -- b:n; a:0:se -- c /* x */ }       | a:0 -- c:0; a:1 -- b:0
          graph { a -- b [tailport=1] a -- c }              | a:0 -- c:0; a:1 -- b:0
          graph { <<b>x</b>> -- "y" + "z" -- -1.5 }         | <b>x</b>:0 -- yz:0; yz:1 -- -1.5:0
          graph { subgraph s { a } subgraph s { b } -- c }  | a:0 -- c:0; b:0 -- c:1
          """)
  void dotIsReadAsGraphvizReadsIt(String text, String edges) {
    assertThat(parse("t", text)).hasToString(edges);
  }

  @Test
  void aMapIsFourConnected() {
    assertThat(parse("t", Samples.MAP))
        .hasToString("0_0:0 -- 0_1:0; 2_0:0 -- 2_1:0; 0_1:1 -- 1_1:0; 1_1:1 -- 2_1:1");
  }

  @Test
  void oneWayEdgesAreCountedInOneWarning() {
    assertThat(parse("t", "digraph { a -> b -> a; b -> c -> d }", warnings::add).edgeCount())
        .isEqualTo(3);
    assertThat(warnings)
        .containsExactly(
            "t: 2 one-way edges are taken as two-way, as robots must be able to go back.");
  }

  @Test
  void nodesWithOneLabelStayApart() {
    assertThat(
            parse(
                "t.gml",
                "graph [ node [ id 1 label \"x\" ] node [ id 2 label \"x\" ] edge [ source 1 target"
                    + " 2 ] ]"))
        .hasToString("x (1):0 -- x (2):0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          t.dot     | graph {~a -> b }                                   | line 2: expected '--'
          t.dot     | graph { a:0 -- b~a:0 -- c }                        | Node 'a' has port 0 twice
          t.dot     | graph { a:1 -- b }                                 | Node 'a' has port 1, but
          t.gml     | graph [~node [ id 1 ]~edge [ source 1 target 2 ] ] | line 3: expected the id of a node
          t.gml     | graph [~node [ id ] ]                              | line 2: expected a value
          t.graphml | <graphml>~<graph>~</graphml>                       | line 3: expected well-formed XML
          t.graphml | <graphml><graph>~<node id='a'/><node id='a'/>      | line 2: expected a new id
          t.json    | {"nodes": [~{"id": 1}~{"id": 2}]}                  | line 3: expected valid JSON
          t.json    | {"nodes": [], "adjacency": []}                     | expected a list of 'edges'
          t.map     | height 2~width 2~map~..~.                          | line 5: expected a row of 2 cells
          t.gml     | graph { a -- b }                                   | use --format dot
          t.csv     | graph { a -- b }                                   | use --format dot
          t.txt     | ~                                                  | has no nodes
          """)
  void anErrorNamesFileLineAndWhatWasExpected(String name, String text, String message) {
    assertThatThrownBy(() -> parse(name, text.replace('~', '\n')))
        .hasMessageStartingWith(name)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t.dot     | graph     | {
          t.gml     | graph [   | a [
          t.graphml | <graphml> | <a>
          t.json    | {"a":     | [
          t.yaml    | levels:   | [
          """)
  void deepNestingIsRefused(String name, String opening, String level) {
    assertThatThrownBy(() -> parse(name, opening + (" " + level).repeat(100_000)))
        .hasMessageContaining("more than 100 deep");
  }

  @Test
  void yamlsAliasesAreFollowedButNotWithoutEnd() {
    String level =
        "levels: {L1: {vertices: [[0, 0, &none {}], [3, 0, *none]], lanes: [[0, 1, *none]]}}";
    StringBuilder billions = new StringBuilder("a0: &a0 [x, x]\n");
    for (int at = 1; at < 40; at++) {
      billions.append("a%d: &a%<d [*a%d, *a%<d]\n".formatted(at, at - 1));
    }

    assertThat(parse("t", level)).hasToString("0:0 -- 1:0");
    assertThatThrownBy(() -> parse("t", billions + level)).hasMessageContaining("aliases");
    assertThatThrownBy(() -> parse("t", "levels: &loop [*loop]")).hasMessageContaining("100 deep");
  }

  @Test
  void aLiftJoinsTheLevelsOfANavigationGraph() {
    String level =
        "  %s: {vertices: [[0, 0, {lift: east}], [3, 0, {name: %s}]], lanes: [[0, 1, {}], [1, 0,"
            + " {}]]}\n";

    assertThat(
            parse("t", "levels:\n" + level.formatted("L1", "dock") + level.formatted("L2", "desk")))
        .hasToString("L1_0:0 -- dock:0; L1_0:1 -- L2_0:1; L2_0:0 -- desk:0");
  }

  @Test
  void jsonNodesWithoutIdsAreFoundByNameOrPlaceAndNeverByAGuess() {
    String file = "{'nodes': [%s], 'links': [{'source': %s, 'target': %s}]}".replace('\'', '"');
    String named = "{\"name\": \"2\"}, {\"name\": \"0\"}, {\"name\": \"1\"}";

    assertThat(parse("t", file.formatted(named, "0", "1"))).hasToString("2:0 -- 0:0");
    assertThat(parse("t", file.formatted(named, "\"0\"", "\"1\""))).hasToString("0:0 -- 1:0");
    assertThatThrownBy(() -> parse("t", file.formatted("{\"uid\": 1}, {\"uid\": 0}", "0", "1")))
        .hasMessageContaining("'uid'");
  }

  @Test
  void xmlLoadsNoDtdAndNoEntity() throws IOException {
    Path secret = Files.writeString(folder.resolve("secret.txt"), "leaked");
    String graph =
        "<graphml><graph><node id='a'><data key='label'>%s</data></node></graph></graphml>";

    assertThat(
            parse("t", "<!DOCTYPE graphml SYSTEM '" + secret.toUri() + "'>" + graph.formatted("x"))
                .name(0))
        .isEqualTo("x");
    assertThatThrownBy(
            () ->
                parse(
                    "t",
                    "<!DOCTYPE g [<!ENTITY e SYSTEM '"
                        + secret.toUri()
                        + "'>]>"
                        + graph.formatted("&e;")))
        .isInstanceOf(BadInputException.class)
        .hasMessageNotContaining("leaked");
  }

  @Test
  void aFilePastTheLimitIsRefusedUnread() throws IOException {
    Path file = folder.resolve("huge.csv");
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(TrackFile.MAX_BYTES + 1L);
    }
    assertThatThrownBy(() -> Tracks.open(file.toString())).hasMessageContaining("at most 256 MB");
  }

  @Property(tries = 500, seed = "1")
  void anyTrackSurvivesExportAndImport(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Track shape = RandomMultigraphs.multigraph(seed);
    List<String> pieces =
        List.of(
            "a", "é", "倉", "😀", " ", "\"", "/+#", "<b>", "%41", "node", "--", ":", "\n", "\\",
            "\r", "e\u0301");
    int variety = 1 + random.nextInt(pieces.size());
    TrackBuilder builder = Track.builder();
    List<String> names = new ArrayList<>();
    for (int node = 0; node < shape.nodeCount(); node++) {
      names.add(
          node
              + random
                  .ints(random.nextInt(4), 0, variety)
                  .mapToObj(pieces::get)
                  .collect(Collectors.joining()));
      builder.node(names.get(node));
      if (random.nextBoolean()) {
        builder.position(
            names.get(node), new Point(random.nextGaussian() * 1e9, random.nextGaussian() / 1e9));
      }
    }
    shape
        .edges()
        .forEach(
            edge ->
                builder.edge(
                    names.get(edge.from()), edge.fromPort(), names.get(edge.to()), edge.toPort()));
    Track track = builder.build();
    StringBuilder dot = new StringBuilder();

    DotWriter.write(track, dot);

    assertThat(parse("t", dot.toString())).isEqualTo(track);
  }

  @Property(tries = 10_000, seed = "2")
  void mutatedTextIsReadOrRefused(@ForAll @IntRange(max = 99) int sample, @ForAll long seed) {
    List<String> texts = new ArrayList<>(Samples.BY_FILE_NAME.values());
    texts.addAll(List.of(Samples.MAP, "# edges\n1 2 {'w': 1}\n\"a b\" 2\n#3 4\n"));
    Stream.of(
            NoMisreadTest.matrices(),
            NoMisreadTest.lists(),
            NoMisreadTest.layouts(),
            NoMisreadTest.others())
        .flatMap(forms -> forms)
        .skip(sample % 52)
        .limit(1)
        .forEach(form -> texts.add(form.text().apply(WrittenGraph.random(seed))));
    Random random = new Random(seed);
    StringBuilder text =
        new StringBuilder(texts.get(Math.min(random.nextInt(16), texts.size() - 1)));
    String marks = "\"'<>[]{}(),;:|#%&=-\\/.!? \t\n\0019eé";
    for (int changes = 1 + random.nextInt(4); changes > 0; changes--) {
      int at = random.nextInt(text.length() + 1);
      int end = Math.min(text.length(), at + random.nextInt(12));
      switch (random.nextInt(3)) {
        case 0 -> text.delete(at, end);
        case 1 -> text.insert(at, marks.charAt(random.nextInt(marks.length())));
        default -> text.insert(random.nextInt(text.length() + 1), text.substring(at, end));
      }
    }
    Hints hints =
        new Hints(
            random.nextInt(4) > 0
                ? null
                : List.of(Format.values()).get(random.nextInt(Format.values().length)),
            null,
            null,
            null,
            null,
            List.of());

    Throwable thrown =
        catchThrowable(
            () -> Tracks.parse("t", text.toString().getBytes(UTF_8), hints, warning -> {}));

    if (thrown != null) {
      assertThat(thrown).as(text::toString).isInstanceOf(BadInputException.class);
    }
  }
}
