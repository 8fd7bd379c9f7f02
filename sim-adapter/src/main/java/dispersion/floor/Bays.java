package dispersion.floor;

import dispersion.algorithm.Algorithm;
import dispersion.algorithm.dfs.Dfs;
import dispersion.algorithm.flow.Flow;
import dispersion.algorithm.scout.Scout;
import dispersion.sim.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How many bays each junction of a floor gets. Every robot has a bay kept for it at its junction,
 * and in a move at both.
 *
 * @param needed with fewer, a round's moves could wait for each other for ever
 * @param wanted with so many, no move waits for a bay
 */
@SuppressWarnings("ArrayRecordComponent") // Bays are never compared.
public record Bays(int[] needed, int[] wanted) {
  private static final int TRIALS = 4;

  /** Just so many. */
  public static Bays exactly(int... bays) {
    return new Bays(bays, bays);
  }

  /** Finds them by simulation. If they depend on the coins, each junction needs a bay a robot. */
  public static Bays of(Scenario scenario) {
    if (scenario.algorithm().rooted()) {
      Bays bays = BayCounter.count(scenario);
      if (IntStream.range(0, TRIALS)
          .allMatch(seed -> bays.isSame(BayCounter.count(scenario.seed(seed))))) {
        return bays;
      }
    }
    int[] forAll = new int[scenario.track().nodeCount()];
    Arrays.fill(forAll, scenario.robots());
    return exactly(forAll);
  }

  /** That run, and the same with each algorithm that a lesson would compare it with. */
  public static List<Scenario> withComparable(Scenario run) {
    Stream<Algorithm> others = Stream.of(new Dfs(), new Flow(), new Scout());
    return Stream.concat(Stream.of(run), others.map(run::algorithm)).toList();
  }

  /** Enough for either of two runs on one track. */
  public Bays or(Bays other) {
    return new Bays(most(needed, other.needed), most(wanted, other.wanted));
  }

  private static int[] most(int[] one, int[] other) {
    return IntStream.range(0, one.length).map(node -> Math.max(one[node], other[node])).toArray();
  }

  private boolean isSame(Bays other) {
    return Arrays.equals(needed, other.needed) && Arrays.equals(wanted, other.wanted);
  }
}
