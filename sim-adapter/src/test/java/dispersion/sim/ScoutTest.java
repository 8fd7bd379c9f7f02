package dispersion.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.algorithm.scout.Scout;
import dispersion.format.Tracks;
import dispersion.study.SmallTracks;
import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ScoutTest {
  private static Outcome assertSound(Scenario dfs) {
    Outcome outcome = dfs.algorithm(new Scout()).simulate();
    Supplier<String> where = () -> dfs.robots() + " robots on " + dfs.track();
    assertThat(outcome.dispersed() && outcome.terminated()).as(where).isTrue();
    assertThat(outcome.stateBits())
        .as(where)
        .isLessThanOrEqualTo(8 * RandomMultigraphs.portBits(dfs.track()) + 16);
    return outcome;
  }

  /** On a simple graph: the nodes of dfs, no more rounds than dfs, and the bound of the docs. */
  private static void assertFast(Scenario dfs) {
    Outcome scout = assertSound(dfs);
    Outcome paper = dfs.simulate();
    assertThat(scout.occupied()).isEqualTo(paper.occupied());
    assertThat(scout.rounds())
        .isLessThanOrEqualTo(paper.rounds())
        .isLessThanOrEqualTo(
            1 + (dfs.robots() - 1) * (4L * RandomMultigraphs.portBits(dfs.track()) + 12));
  }

  @Test
  void everySmallGraph() {
    SmallTracks.upTo(4)
        .forEach(
            track ->
                IntStream.rangeClosed(1, track.nodeCount())
                    .forEach(robots -> assertFast(Scenario.on(track).robots(robots))));
  }

  @Property(tries = 300, seed = "1")
  void simpleGraphs(@ForAll long seed) {
    Random random = new Random(seed);
    int nodes = 2 + random.nextInt(30);
    int edges =
        nodes - 1 + (int) ((nodes - 1) * (nodes - 2) / 2.0 * Math.pow(random.nextDouble(), 3));

    assertFast(
        RandomMultigraphs.scenario(
            Tracks.open("random:%d:%d:%d".formatted(nodes, edges, random.nextInt(1000))), seed));
  }

  @Property(tries = 1_000, seed = "2")
  void loopsAndParallelEdgesWhateverTheCoins(@ForAll long seed) {
    Scenario scenario = RandomMultigraphs.scenario(RandomMultigraphs.multigraph(seed), seed);

    assertThat(assertSound(scenario))
        .usingRecursiveComparison()
        .comparingOnlyFields("rounds", "moves", "occupied")
        .isEqualTo(assertSound(scenario.seed(seed + 1)));
  }

  @Property(tries = 50, seed = "3")
  void thePackedStateIsTheWholeState(@ForAll long seed) {
    Scenario scenario =
        RandomMultigraphs.scenario(RandomMultigraphs.multigraph(seed), seed).algorithm(new Scout());

    assertThat(RandomMultigraphs.transcript(new Engine(scenario).rebuildingControllers()))
        .isEqualTo(RandomMultigraphs.transcript(new Engine(scenario)));
  }

  @Test
  void thePapersWorstCase() {
    assertThat(assertSound(Scenario.on(Tracks.open("worst:256"))).rounds())
        .isLessThanOrEqualTo(5_600);
  }

  @Test
  void aGridWithItsPortsInEitherOrder() {
    TrackBuilder rowByRow = Track.builder();
    for (int node = 0; node < 256; node++) {
      if (node % 16 < 15) {
        rowByRow.edge("" + node, "" + (node + 1));
      }
      if (node < 240) {
        rowByRow.edge("" + node, "" + (node + 16));
      }
    }
    Scenario listed = Scenario.on(rowByRow.build());

    assertThat(listed.simulate().rounds()).isEqualTo(1_761);
    assertThat(assertSound(listed).rounds()).isLessThanOrEqualTo(1_040);
    assertThat(assertSound(Scenario.on(Tracks.open("grid:16x16"))).rounds())
        .isLessThanOrEqualTo(1_040);
  }

  @Property(tries = 50, seed = "4")
  void aFullTrackIsReported(@ForAll long seed) {
    Track track = RandomMultigraphs.multigraph(seed);

    assertThatThrownBy(
            new Engine(Scenario.on(track).algorithm(new Scout()).robots(track.nodeCount() + 1))
                ::run)
        .hasMessageContaining("The track is full");
  }
}
