package dispersion.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.algorithm.walk.Walk;
import dispersion.format.Tracks;
import dispersion.track.Track;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class WalkTest {
  @Property(tries = 200, seed = "1")
  void scatteredRobotsDisperseAndGoOnListening(@ForAll long seed) {
    Scenario scenario =
        RandomMultigraphs.scenario(RandomMultigraphs.multigraph(seed), seed)
            .algorithm(new Walk())
            .scattered();

    Outcome outcome = scenario.simulate();

    assertThat(List.of(outcome.dispersed(), outcome.terminated())).containsExactly(true, false);
    assertThat(new Engine(scenario).rebuildingControllers().run()).isEqualTo(outcome);
  }

  @Test
  void everyPortIsAsLikely() {
    Scenario pair = Scenario.on(Tracks.open("star:6")).algorithm(new Walk()).robots(2);

    Map<String, Long> chosen =
        LongStream.range(0, 5_000)
            .mapToObj(seed -> pair.seed(seed).simulate().occupied().get(1))
            .collect(Collectors.groupingBy(leaf -> leaf, Collectors.counting()));

    assertThat(chosen.values())
        .hasSize(5)
        .allSatisfy(count -> assertThat(count).isBetween(900L, 1_100L));
  }

  @Test
  void eachPartOfATrackMustHoldItsRobots() {
    Scenario parts =
        Scenario.on(Track.builder().edge("a", "b").edge("x", "y").build()).algorithm(new Walk());

    assertThat(parts.starts(List.of("a", "a", "y")).simulate().occupied())
        .containsExactly("a", "b", "y");
    assertThatThrownBy(parts.starts(List.of("a", "y", "x", "y"))::simulate)
        .hasMessageContaining("3 robots cannot disperse on the 2 nodes");
  }
}
