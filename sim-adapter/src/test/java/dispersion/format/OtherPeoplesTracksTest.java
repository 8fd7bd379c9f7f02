package dispersion.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dispersion.algorithm.Algorithm;
import dispersion.algorithm.dfs.Dfs;
import dispersion.algorithm.scout.Scout;
import dispersion.sim.Outcome;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Checks a folder of real files in place. TRACKS names it, and its EXPECTED.tsv has their counts.
 */
class OtherPeoplesTracksTest {
  private static final int MOST_ROBOTS = 700;

  @TestFactory
  Stream<DynamicTest> eachGivesItsCountsAndAFleetDisperses() throws IOException {
    assumeTrue(System.getenv("TRACKS") != null, "TRACKS names no folder of track files");
    Path folder = Path.of(System.getenv("TRACKS"));
    return Files.readAllLines(folder.resolve("EXPECTED.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(row -> DynamicTest.dynamicTest(row[0], () -> check(folder.resolve(row[0]), row)));
  }

  private static void check(Path file, String[] expected) throws IOException {
    Track track = Tracks.open(file.toString());
    int reachable = track.reachableFrom(0).length;

    assertThat(
            List.of(
                "" + track.nodeCount(),
                "" + track.edgeCount(),
                reachable == track.nodeCount() ? "yes" : "no"))
        .containsExactly(expected[1], expected[2], expected[3]);
    assertThat(Tracks.parse("nameless", Files.readAllBytes(file), Hints.NONE, warning -> {}))
        .isEqualTo(track);
    for (Algorithm algorithm : List.of(new Dfs(), new Scout())) {
      Outcome outcome =
          Scenario.on(track)
              .algorithm(algorithm)
              .robots(Math.min(reachable, MOST_ROBOTS))
              .simulate();
      assertThat(outcome.dispersed() && outcome.terminated()).isTrue();
    }
  }
}
