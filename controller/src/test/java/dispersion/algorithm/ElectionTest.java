package dispersion.algorithm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dispersion.controller.Tally;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's LeaderElection(). */
class ElectionTest {
  /** Robots at one node. Every subround asserts that all or none of them know the result. */
  private static final class Poll {
    final List<Election> robots = new ArrayList<>();
    List<Message> said = new ArrayList<>();
    List<Election.Result> results = List.of();

    Poll(int size) {
      for (int i = 0; i < size; i++) {
        robots.add(new Election());
        said.add(robots.get(i).start().broadcast());
      }
    }

    /** Plays up to so many flips, and returns how many it took, or -1 if that was too few. */
    int play(int depth, IntFunction<Senses> coins) {
      for (int flips = 0; ; flips++) {
        Tally<Message> tally = new Tally<>();
        said.stream().filter(Objects::nonNull).forEach(message -> tally.add(message, 1));
        List<Inbox> heard = said.stream().map(own -> tally.inbox(own, m -> m)).toList();
        results =
            IntStream.range(0, robots.size())
                .mapToObj(i -> robots.get(i).result(heard.get(i)))
                .toList();
        int open = Collections.frequency(results, Election.Result.OPEN);
        assertThat(open).isIn(0, robots.size());
        if (open == 0 || flips == depth) {
          return open == 0 ? flips : -1;
        }
        said = new ArrayList<>();
        for (int i = 0; i < robots.size(); i++) {
          said.add(
              robots.get(i).flip(heard.get(i), coins.apply(flips * robots.size() + i)).broadcast());
        }
      }
    }
  }

  private record Coin(boolean flipCoin, int degree, OptionalInt entryPort) implements Senses {
    Coin(boolean heads) {
      this(heads, 1, OptionalInt.empty());
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 7", "3, 5", "4, 4", "5, 3"})
  void everyCoinSequenceGivesOneLeaderKnownToAllAtOnce(int robots, int depth) {
    int decided = 0;
    for (int sequence = 0; sequence < 1 << (robots * depth); sequence++) {
      int coins = sequence;
      Poll poll = new Poll(robots);
      if (poll.play(depth, flip -> new Coin((coins >> flip & 1) == 1)) >= 0) {
        decided++;
        assertThat(Collections.frequency(poll.results, Election.Result.LEADER)).isOne();
        assertThat(Collections.frequency(poll.results, Election.Result.FOLLOWER))
            .isEqualTo(robots - 1);
      }
    }
    assertThat(decided).isGreaterThan(1 << (robots * depth - 1));
  }

  @Test
  void aRobotAloneKnowsItWithoutACoin() {
    Poll poll = new Poll(1);

    assertThat(poll.play(5, flip -> null)).isZero();
    assertThat(poll.results).containsExactly(Election.Result.ALONE);
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 32, 256, 1024})
  void subroundsGrowAsLogK(int robots) {
    Random random = new Random(robots);

    double mean =
        IntStream.range(0, 200)
            .map(trial -> new Poll(robots).play(1000, flip -> new Coin(random.nextBoolean())))
            .average()
            .orElseThrow();

    assertThat(mean).isCloseTo(Math.log(robots) / Math.log(2) + 0.5, within(0.6));
  }
}
