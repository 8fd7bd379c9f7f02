package dispersion.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.Algorithms;
import dispersion.algorithm.Algorithm;
import dispersion.algorithm.Message;
import dispersion.algorithm.Narrator;
import dispersion.algorithm.Program;
import dispersion.algorithm.dfs.Dfs;
import dispersion.clock.RunState;
import dispersion.clock.Seat;
import dispersion.format.Tracks;
import dispersion.log.Recorder;
import dispersion.sim.Engine;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NarrationTest {
  private static final Track HALL = Track.builder().edge("window", "$1 {there}").build();

  /** The algorithm {@code dfs}, with a user's narrator. */
  private record Narrated(Supplier<Optional<String>> sentence) implements Algorithm, Narrator {
    @Override
    public String name() {
      return "mine";
    }

    @Override
    public Program newProgram() {
      return new Dfs().newProgram();
    }

    @Override
    public List<Class<? extends Message>> messages() {
      return new Dfs().messages();
    }

    @Override
    public Optional<String> explain(List<Robot> robots) {
      return sentence.get();
    }
  }

  private static Set<String> sentences(Scenario scenario) {
    RunState runState = new RunState(scenario);
    Narration narration = new Narration(scenario);
    Set<String> sentences = new LinkedHashSet<>();
    Recorder recorder =
        new Recorder(
            scenario.algorithm(),
            entry -> {
              runState.apply(entry);
              sentences.add(narration.sentence(runState.seats().stream().map(Seat::view).toList()));
            });
    new Engine(scenario).observedBy(recorder).run();
    sentences.remove("");
    return sentences;
  }

  @Test
  void dfsIsToldFromItsElectionToItsEnd() {
    assertThat(sentences(Scenario.on(HALL)))
        .containsSubsequence(
            "Two robots ask whether a robot has settled at window.",
            "Two robots elect one to settle at window, by flipping coins.",
            "One robot has won the election and settles at window, and one robot searches on to $1"
                + " {there}.",
            "The last robot goes from $1 {there} to window, to mark the way back to the root.",
            "The last robot terminates at $1 {there}, as every other robot has a node.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"dfs", "flow", "scout", "walk"})
  void everyMomentHasAWholeSentenceAboutSomebody(String algorithm) {
    for (String track : List.of("path:1", "grid:3x3", "complete:6")) {
      assertThat(sentences(Scenario.on(Tracks.open(track)).algorithm(Algorithms.named(algorithm))))
          .isNotEmpty()
          .allMatch(sentence -> sentence.matches("[A-Z][^{}]+\\."))
          .noneMatch(sentence -> sentence.matches("(?i).*(no robots|the next node).*"));
    }
  }

  @Test
  void aUsersSentenceIsShownAndOneThatFailsGivesWayToAGeneralOne() {
    Supplier<Optional<String>> failing =
        () -> {
          throw new IllegalStateException();
        };

    assertThat(
            sentences(Scenario.on(HALL).algorithm(new Narrated(() -> Optional.of("At {here}.")))))
        .containsExactly("At window.", "At $1 {there}.");
    for (Supplier<Optional<String>> silent :
        List.<Supplier<Optional<String>>>of(failing, Optional::empty, () -> null)) {
      assertThat(sentences(Scenario.on(HALL).algorithm(new Narrated(silent))))
          .contains("Two robots talk at window.", "One robot settles at window.");
    }
  }
}
