package dispersion.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.algorithm.flow.Flow;
import dispersion.format.Tracks;
import dispersion.study.SmallTracks;
import dispersion.track.Track;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlowTest {
  /** The model has no coins, so agreeing with it shows that they do not matter. */
  private static Outcome assertFollowsTheRules(Scenario scenario) {
    Outcome outcome = scenario.algorithm(new Flow()).simulate();
    FlowModel model = new FlowModel(scenario);
    Supplier<String> where = () -> scenario.robots() + " robots on " + scenario.track();
    assertThat(outcome.dispersed()).as(where).isTrue();
    assertThat(List.of(outcome.rounds(), outcome.moves(), outcome.occupied()))
        .as(where)
        .isEqualTo(List.of(model.rounds, model.moves, model.occupied()));
    assertThat(outcome.stateBits())
        .as(where)
        .isLessThanOrEqualTo(4 * RandomMultigraphs.portBits(scenario.track()) + 15);
    return outcome;
  }

  @ParameterizedTest
  @CsvSource({
    "../examples/lab.dot, 8, 12, 17",
    "grid:3x3, 9, 13, 22",
    "grid:4x4, 16, 31, 80",
    "grid:16x16, 256, 498, 5070",
    "tree:255, 255, 261, 1538"
  })
  void theFiguresOfTheDocs(String track, int robots, long rounds, long moves) {
    Outcome outcome = assertFollowsTheRules(Scenario.on(Tracks.open(track)).robots(robots));

    assertThat(List.of(outcome.rounds(), outcome.moves())).containsExactly(rounds, moves);
  }

  @ParameterizedTest
  @CsvSource({"grid:3x3, 3", "grid:4x4, 4", "grid:16x16, 3", "tree:63, 2"})
  void crowdsStaySmall(String track, int largest) {
    Engine engine = new Engine(Scenario.on(Tracks.open(track)).algorithm(new Flow()));

    engine.run();

    assertThat(engine.largestCrowd()).isEqualTo(largest);
  }

  @Test
  @Tag("slow")
  void thePapersWorstCase() {
    theFiguresOfTheDocs("worst:256", 256, 1_389, 43_656);
  }

  @Test
  @Tag("slow")
  void everySmallGraph() {
    SmallTracks.upTo(4)
        .forEach(
            track ->
                IntStream.rangeClosed(1, track.nodeCount())
                    .forEach(robots -> assertFollowsTheRules(Scenario.on(track).robots(robots))));
  }

  @Property(tries = 400, seed = "1")
  void loopsAndParallelEdgesWhateverTheCoins(@ForAll long seed) {
    assertFollowsTheRules(RandomMultigraphs.scenario(RandomMultigraphs.multigraph(seed), seed));
  }

  @Property(tries = 5, seed = "2")
  void degreesFarBeyondTheWindow(@ForAll long seed) {
    for (String track : List.of("complete:30", "star:40", "worst:40", "random:40:400")) {
      assertFollowsTheRules(
          RandomMultigraphs.scenario(Tracks.open(track).withShuffledPorts(seed), seed));
    }
  }

  @Property(tries = 25, seed = "3")
  void thePackedStateIsTheWholeState(@ForAll long seed) {
    Scenario scenario =
        RandomMultigraphs.scenario(RandomMultigraphs.multigraph(seed), seed).algorithm(new Flow());

    assertThat(RandomMultigraphs.transcript(new Engine(scenario).rebuildingControllers()))
        .isEqualTo(RandomMultigraphs.transcript(new Engine(scenario)));
  }

  @Property(tries = 50, seed = "4")
  void aFullTrackIsReported(@ForAll long seed) {
    Track track = RandomMultigraphs.multigraph(seed);
    int robots = track.nodeCount() + 1 + Math.floorMod(seed, 5);

    assertThatThrownBy(new Engine(Scenario.on(track).algorithm(new Flow()).robots(robots))::run)
        .hasMessageContaining("The track is full");
  }

  @ParameterizedTest
  @CsvSource({"grid:4x4, 4", "grid:8x8, 6", "grid:16x16, 8"})
  void aRoundTakesLogarithmicallyManySubrounds(String track, int log2Robots) {
    Outcome outcome = Scenario.on(Tracks.open(track)).algorithm(new Flow()).simulate();

    assertThat(outcome.subrounds()).isLessThan(outcome.rounds() * (log2Robots + 6));
  }
}
