package dispersion.study;

import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.algorithm.Algorithm;
import dispersion.sim.Engine;
import dispersion.sim.Outcome;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs an algorithm on every small track with every number of robots, from node 0, on all cores.
 */
public final class Check {
  /** Six nodes have over 10^13 cases. */
  public static final int MAX_NODES = 5;

  /** Up to here, controllers are also rebuilt from their packed state after every subround. */
  private static final int MOST_NODES_REBUILT = 4;

  private static final int MOST_ROUNDS = 100_000;

  /** A case in which the algorithm does not do what it promises. */
  public record Failure(Scenario scenario, String reason) {}

  private final Algorithm algorithm;
  private final long seed;
  private final List<Track> graphs;
  private final LongAdder done = new LongAdder();

  public Check(Algorithm algorithm, int nodes, long seed) {
    if (nodes < 1 || nodes > MAX_NODES) {
      throw new BadInputException(
          "A check takes 1 to %d nodes. Six nodes have over 10^13 cases.".formatted(MAX_NODES));
    }
    this.algorithm = algorithm;
    this.seed = seed;
    graphs = SmallTracks.graphsUpTo(nodes);
  }

  public long cases() {
    return graphs.stream()
        .mapToLong(graph -> SmallTracks.numberings(graph) * graph.nodeCount())
        .sum();
  }

  /** The cases run so far. Any thread may ask. */
  public long done() {
    return done.sum();
  }

  /** Returns the failure with the fewest nodes, and then the fewest edges, if there is one. */
  public Optional<Failure> run() {
    long tracksBefore = 0;
    for (Track graph : graphs) {
      long firstSeed = seed + tracksBefore;
      Optional<Failure> failure =
          LongStream.range(0, SmallTracks.numberings(graph))
              .parallel()
              .mapToObj(index -> check(SmallTracks.numbering(graph, index), firstSeed + index))
              .filter(Objects::nonNull)
              .findFirst();
      if (failure.isPresent()) {
        return failure;
      }
      tracksBefore += SmallTracks.numberings(graph);
    }
    return Optional.empty();
  }

  private @Nullable Failure check(Track track, long coins) {
    Scenario base = Scenario.on(track).algorithm(algorithm).seed(coins);
    for (int robots = 1; robots <= track.nodeCount(); robots++) {
      String reason = flaw(base.robots(robots));
      done.increment();
      if (reason != null) {
        return new Failure(base.robots(robots), reason);
      }
    }
    return null;
  }

  private @Nullable String flaw(Scenario scenario) {
    try {
      Outcome outcome = play(new Engine(scenario));
      if (!outcome.dispersed()) {
        return "Two robots end on one node.";
      }
      if (algorithm.terminates() && !outcome.terminated()) {
        return "A robot never terminates.";
      }
      return scenario.track().nodeCount() > MOST_NODES_REBUILT
              || survivesRebuilding(scenario, outcome)
          ? null
          : "The run changes when controllers are rebuilt from their state, so remember() leaves"
              + " out a variable.";
    } catch (RunFailedException e) {
      return e.getMessage();
    } catch (RuntimeException e) {
      return "The program threw " + e;
    }
  }

  private static boolean survivesRebuilding(Scenario scenario, Outcome outcome) {
    try {
      return play(new Engine(scenario).rebuildingControllers()).equals(outcome);
    } catch (RuntimeException forgetful) {
      return false;
    }
  }

  private static Outcome play(Engine engine) {
    while (!engine.isOver()) {
      if (engine.round() == MOST_ROUNDS) {
        throw new RunFailedException(
            "The run has not ended after %d rounds.".formatted(MOST_ROUNDS));
      }
      engine.playRound();
    }
    return engine.outcome();
  }
}
