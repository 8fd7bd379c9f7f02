package dispersion.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.algorithm.Algorithm;
import dispersion.algorithm.flow.Flow;
import dispersion.algorithm.scout.Scout;
import dispersion.controller.PackedState;
import dispersion.controller.RobotController;
import dispersion.track.Track;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The engine skips measuring on a program's word, so that word must hold. */
class SizeCeilingTest {
  @Property(tries = 60, seed = "1")
  void noStateIsAboveItsCeilingAndTheLargestIsFound(@ForAll long seed) {
    Track track = RandomMultigraphs.multigraph(seed);
    SimulatedHardware hardware = new SimulatedHardware(track, 0, () -> true);
    for (Algorithm algorithm : List.of(new Scout(), new Flow())) {
      Set<PackedState> states = new HashSet<>();

      Outcome outcome =
          new Engine(RandomMultigraphs.scenario(track, seed).algorithm(algorithm))
              .observedBy(subround -> states.add(subround.state()))
              .run();

      assertThat(states)
          .allMatch(
              state ->
                  state.bits()
                      <= new RobotController(algorithm, hardware, state)
                          .stateBitsAtMost(track.maxDegree()));
      assertThat(states.stream().mapToInt(PackedState::bits).max()).hasValue(outcome.stateBits());
    }
  }
}
