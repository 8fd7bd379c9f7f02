package dispersion.study;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.algorithm.walk.Walk;
import dispersion.format.Tracks;
import dispersion.sim.RandomMultigraphs;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FewestMovesTest {
  private static final int FAR = 1_000;

  @ParameterizedTest
  @CsvSource({
    "grid:4x4, 16, 48",
    "grid:100x100, 10000, 990000",
    "worst:256, 256, 761",
    "path:9, 3, 3"
  })
  void fromOneRoot(String track, int robots, long moves) {
    assertThat(FewestMoves.of(Scenario.on(Tracks.open(track)).robots(robots))).isEqualTo(moves);
  }

  @Property(tries = 200, seed = "1")
  void fromAnyStartItIsTheBestOfAllAssignments(@ForAll long seed) {
    Random random = new Random(seed);
    int nodes = 4 + random.nextInt(8);
    TrackBuilder builder = Track.builder();
    for (int node = 1; node < nodes; node++) {
      builder.edge("" + Math.max(0, node - 1 - random.nextInt(2)), "" + node);
    }
    for (int extra = random.nextInt(4); extra > 0; extra--) {
      builder.edge("" + random.nextInt(nodes), "" + random.nextInt(nodes));
    }
    Scenario scenario =
        RandomMultigraphs.scenario(builder.build(), seed).algorithm(new Walk()).scattered();

    assertThat(FewestMoves.of(scenario)).isEqualTo(bestAssignment(scenario));
  }

  /** Tries every set of end nodes, with the robots added one by one. */
  private static long bestAssignment(Scenario scenario) {
    int nodes = scenario.track().nodeCount();
    int[][] distances = distances(scenario.track());
    int[] best = new int[1 << nodes];
    int result = FAR;
    for (int ends = 1; ends < best.length; ends++) {
      int robots = Integer.bitCount(ends);
      best[ends] = FAR;
      for (int node = 0; node < nodes; node++) {
        if ((ends >> node & 1) == 1) {
          int moves = best[ends ^ (1 << node)] + distances[scenario.start(robots - 1)][node];
          best[ends] = Math.min(best[ends], moves);
        }
      }
      result = robots == scenario.robots() ? Math.min(result, best[ends]) : result;
    }
    return result;
  }

  private static int[][] distances(Track track) {
    int[][] distances = new int[track.nodeCount()][track.nodeCount()];
    for (int from = 0; from < distances.length; from++) {
      int[] row = distances[from];
      Arrays.fill(row, FAR);
      row[from] = 0;
      for (int node : track.reachableFrom(from)) {
        for (int port = 0; port < track.degree(node); port++) {
          int next = track.neighbour(node, port);
          row[next] = Math.min(row[next], row[node] + 1);
        }
      }
    }
    return distances;
  }
}
