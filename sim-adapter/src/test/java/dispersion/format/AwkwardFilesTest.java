package dispersion.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dispersion.BadInputException;
import dispersion.sim.Scenario;
import dispersion.track.Point;
import dispersion.track.Track;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small files that are easily taken for lists of edges, and other people's robot layouts. */
class AwkwardFilesTest {
  private static Stream<DynamicTest> eachRowOf(Path folder, BiConsumer<Path, String[]> check)
      throws IOException {
    return Files.readAllLines(folder.resolve("EXPECTED.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(
            row ->
                DynamicTest.dynamicTest(row[0], () -> check.accept(folder.resolve(row[0]), row)));
  }

  private static Track open(Path file, String name, List<String> said) {
    try {
      return Tracks.parse(name, Files.readAllBytes(file), Hints.NONE, said::add);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> counts(Track track) {
    return List.of("" + track.nodeCount(), "" + track.edgeCount());
  }

  @TestFactory
  Stream<DynamicTest> eachIsReadOrNamedWhateverItIsCalled() throws IOException {
    return eachRowOf(
        Path.of("src/test/resources/awkward"),
        (file, row) ->
            List.of(row[0].replaceFirst(".*\\.", "t."), "t")
                .forEach(name -> check(file, name, row)));
  }

  private static void check(Path file, String name, String[] row) {
    List<String> said = new ArrayList<>();
    try {
      Track track = open(file, name, said);
      assertThat(row[3]).isNotEqualTo("refuse");
      if (row[3].equals("read") || said.isEmpty()) {
        assertThat(counts(track)).containsExactly(row[1], row[2]);
        assertThat(said).isEmpty();
        return;
      }
    } catch (BadInputException refusal) {
      assertThat(row[3]).as(refusal.getMessage()).isNotEqualTo("read");
      said.add(refusal.getMessage());
    }
    assertThat(String.join(" ", said)).contains(row[4]);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cytoscape.cyjs",
        "lif2-origins.json",
        "rmf-nav.yaml",
        "opentcs.xml",
        "networkx-pos.gml"
      })
  void namesAndMetresAreKept(String file) {
    Track track = Tracks.open("src/test/resources/awkward/" + file);

    assertThat(track.position(track.node("hall"))).contains(new Point(3, 0));
  }

  @TestFactory
  Stream<DynamicTest> eachLayoutGivesItsCountsAndAFleetDisperses() throws IOException {
    assumeTrue(System.getenv("LAYOUTS") != null, "LAYOUTS names no folder of robot layouts");
    return eachRowOf(
        Path.of(System.getenv("LAYOUTS")),
        (file, row) -> {
          Track track = Tracks.open(file.toString());
          assertThat(counts(track)).containsExactly(row[1], row[2]);
          assertThat(open(file, "t", new ArrayList<>())).isEqualTo(track);
          assertThat(
                  Scenario.on(track).robots(track.reachableFrom(0).length).simulate().dispersed())
              .isTrue();
        });
  }
}
