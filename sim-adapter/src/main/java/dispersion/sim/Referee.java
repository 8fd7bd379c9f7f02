package dispersion.sim;

import dispersion.algorithm.Decision;
import dispersion.track.Track;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Judges a run by where the robots are and whether they still act, never by what they believe. */
public final class Referee {
  private final Track track;
  private final int[] positions;
  private final BitSet terminated = new BitSet();
  private long rounds;
  private long earlierSubrounds;
  private int subroundsThisRound;
  private long moves;
  private int stateBits;

  public Referee(Scenario scenario) {
    track = scenario.track();
    positions = IntStream.range(0, scenario.robots()).map(scenario::start).toArray();
  }

  /** A robot took a subround. Rounds are reported in order. */
  public void stepped(int robot, long round, int subround, Decision decision, int bits) {
    if (round > rounds) {
      rounds = round;
      earlierSubrounds += subroundsThisRound;
      subroundsThisRound = 0;
    }
    subroundsThisRound = Math.max(subroundsThisRound, subround);
    stateBits = Math.max(stateBits, bits);
    if (decision == Decision.TERMINATE) {
      terminated.set(robot);
    }
  }

  /** A robot's hardware is now on another node. */
  public void moved(int robot, int node) {
    positions[robot] = node;
    moves++;
  }

  public Outcome outcome() {
    List<String> occupied =
        Arrays.stream(positions).sorted().distinct().mapToObj(track::name).toList();
    return new Outcome(
        occupied.size() == positions.length,
        terminated.cardinality() == positions.length,
        rounds,
        earlierSubrounds + subroundsThisRound,
        moves,
        stateBits,
        occupied);
  }
}
