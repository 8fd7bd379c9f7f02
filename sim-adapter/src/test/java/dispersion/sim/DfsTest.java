package dispersion.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dispersion.algorithm.Decision;
import dispersion.algorithm.Standing;
import dispersion.algorithm.dfs.Dfs;
import dispersion.format.Tracks;
import dispersion.study.SmallTracks;
import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The paper's claims, and the corrections that show only in a whole run. */
class DfsTest {
  /** A run, with the moves of its last robot by stage. */
  private static final class Stages implements Observer {
    record Hop(int node, int port) {}

    final Map<Integer, List<Hop>> explored = new HashMap<>();
    final List<Hop> acknowledged = new ArrayList<>();
    final Outcome outcome;
    int lastRobot;

    /** The rounds in which stages 1 and 2 end. */
    long t1;

    long t2;

    Stages(Scenario scenario) {
      outcome = new Engine(scenario).observedBy(this).run();
    }

    @Override
    public void stepped(Subround subround) {
      Standing standing = subround.state().standing(new Dfs());
      if (standing.stage() == 2 && t1 == 0) {
        t1 = subround.round();
        lastRobot = subround.robot();
      }
      if (standing.stage() == 3 && t2 == 0) {
        t2 = subround.round();
      }
      if (subround.step().decision() == Decision.LEAVE) {
        Hop hop = new Hop(subround.node(), subround.step().port());
        if (standing.stage() == 1) {
          explored.computeIfAbsent(subround.robot(), robot -> new ArrayList<>()).add(hop);
        } else if (standing.stage() == 3) {
          acknowledged.add(hop);
        }
      }
    }
  }

  private static Stages assertPapersClaims(Scenario scenario) {
    Stages run = new Stages(scenario);
    Supplier<String> where = () -> scenario.robots() + " robots on " + scenario.track();
    assertThat(run.outcome.dispersed() && run.outcome.terminated()).as(where).isTrue();
    assertThat(run.outcome.stateBits())
        .as(where)
        .isLessThanOrEqualTo(3 * RandomMultigraphs.portBits(scenario.track()) + 12);
    if (scenario.robots() >= 2) {
      assertThat(run.outcome.rounds()).as(where).isEqualTo(run.t1 + run.t2 + 2);
      // Stage 3 retraces stage 1, and then steps back to the last node's parent and forth again.
      List<Stages.Hop> stage1 = run.explored.get(run.lastRobot);
      assertThat(run.acknowledged.subList(0, stage1.size())).as(where).isEqualTo(stage1);
      assertThat(run.acknowledged).as(where).hasSize(stage1.size() + 2);
    }
    return run;
  }

  static Stream<JsonNode> vectors() throws IOException {
    try (InputStream lines = DfsTest.class.getResourceAsStream("/vectors/dfs.jsonl")) {
      return new ObjectMapper()
          .readerFor(JsonNode.class).<JsonNode>readValues(lines).readAll().stream();
    }
  }

  @ParameterizedTest(name = "vector {index}")
  @MethodSource("vectors")
  void agreesWithAnIndependentModel(JsonNode vector) {
    TrackBuilder track = Track.builder();
    vector.get("edges").forEach(edge -> track.edge(edge.get(0).asText(), edge.get(1).asText()));
    Scenario scenario =
        Scenario.on(track.node(vector.get("root").asText()).build())
            .root(vector.get("root").asText())
            .robots(vector.get("robots").asInt());

    Stages run = assertPapersClaims(scenario);

    assertThat(run.outcome.rounds()).isEqualTo(vector.get("rounds").asLong());
    assertThat(run.outcome.moves()).isEqualTo(vector.get("moves").asLong());
    assertThat(run.outcome.occupied())
        .containsExactlyInAnyOrderElementsOf(
            vector.get("occupied").valueStream().map(JsonNode::asText).toList());
    if (scenario.robots() >= 2) {
      assertThat(List.of(run.t1, run.t2))
          .containsExactly(vector.get("t1").asLong(), vector.get("t2").asLong());
    }
  }

  @Test
  void holdsOnEveryPortNumberedGraphOfUpToFourNodes() {
    List<Track> tracks = SmallTracks.upTo(4).distinct().toList();
    int runs = 0;
    for (Track track : tracks) {
      for (int robots = 1; robots <= track.nodeCount(); robots++) {
        assertPapersClaims(Scenario.on(track).robots(robots).seed(runs++));
      }
    }
    assertThat(runs).isEqualTo(10_317);
  }

  @Property(tries = 300, seed = "1")
  void holdsWithLoopsAndParallelEdges(@ForAll long seed) {
    assertPapersClaims(RandomMultigraphs.scenario(RandomMultigraphs.multigraph(seed), seed));
  }

  @Property(tries = 100, seed = "2")
  void coinsChooseOnlyWhoSettlesWhere(@ForAll long seed) {
    Scenario scenario = RandomMultigraphs.scenario(RandomMultigraphs.multigraph(seed), seed);

    assertThat(scenario.seed(seed + 1).simulate())
        .usingRecursiveComparison()
        .comparingOnlyFields("rounds", "moves", "occupied")
        .isEqualTo(scenario.simulate());
  }

  @Property(tries = 50, seed = "3")
  void thePackedStateIsTheWholeState(@ForAll long seed) {
    Scenario scenario = RandomMultigraphs.scenario(RandomMultigraphs.multigraph(seed), seed);

    assertThat(RandomMultigraphs.transcript(new Engine(scenario).rebuildingControllers()))
        .isEqualTo(RandomMultigraphs.transcript(new Engine(scenario)));
  }

  @Test
  void memoryDoesNotGrowWithTheFleet() {
    assertThat(Scenario.on(Tracks.open("path:1000")).simulate().stateBits())
        .isEqualTo(Scenario.on(Tracks.open("path:10")).simulate().stateBits());
  }

  @Test
  void correctionTheRootTerminatesWhenTheRootpathLeavesByPortZero() {
    assertThat(Scenario.on(Tracks.open("ring:3")).simulate().terminated()).isTrue();
  }

  @Test
  void correctionOneRobotTerminatesWhereItIs() {
    Outcome outcome = Scenario.on(Tracks.open("ring:3")).robots(1).simulate();

    assertThat(outcome)
        .extracting(Outcome::terminated, Outcome::rounds, Outcome::moves)
        .containsExactly(true, 1L, 0L);
  }

  @Property(tries = 100, seed = "4")
  void correctionTheRobotsThemselvesFindThatTheTrackIsFull(@ForAll long seed) {
    Track track = RandomMultigraphs.multigraph(seed);
    Engine engine = new Engine(Scenario.on(track).robots(track.nodeCount() + 1));

    assertThatThrownBy(engine::run).hasMessageContaining("The track is full");
  }
}
