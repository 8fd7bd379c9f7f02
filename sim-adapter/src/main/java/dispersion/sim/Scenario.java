package dispersion.sim;

import dispersion.BadInputException;
import dispersion.algorithm.Algorithm;
import dispersion.algorithm.dfs.Dfs;
import dispersion.track.Track;
import java.util.List;

/**
 * All that fixes a run: track, algorithm, starting nodes and seed. Immutable.
 *
 * <pre>{@code
 * Outcome outcome = Scenario.on(Tracks.open("grid:4x4")).robots(8).seed(1).simulate();
 * }</pre>
 */
public final class Scenario {
  private static final int ONE_PER_NODE = 0;

  private final Track track;
  private final Algorithm algorithm;

  /** Robots are dealt out over these nodes in turn. */
  private final int[] starts;

  private final int robots;
  private final long seed;

  private Scenario(Track track, Algorithm algorithm, int[] starts, int robots, long seed) {
    this.track = track;
    this.algorithm = algorithm;
    this.starts = starts;
    this.robots = robots;
    this.seed = seed;
  }

  /**
   * {@code dfs} from the first node, with one robot for each node that it can reach, and seed 0.
   */
  public static Scenario on(Track track) {
    return new Scenario(track, new Dfs(), new int[] {0}, ONE_PER_NODE, 0);
  }

  public Scenario algorithm(Algorithm algorithm) {
    return new Scenario(track, algorithm, starts, robots, seed);
  }

  public Algorithm algorithm() {
    return algorithm;
  }

  /** Starts all robots on that node. */
  public Scenario root(String name) {
    return new Scenario(track, algorithm, new int[] {track.node(name)}, robots, seed);
  }

  /** Deals the robots out over those nodes in turn. Unless told, there is one for each name. */
  public Scenario starts(List<String> names) {
    if (names.isEmpty()) {
      throw new BadInputException("A run needs at least one node to start on.");
    }
    return new Scenario(
        track, algorithm, names.stream().mapToInt(track::node).toArray(), robots, seed);
  }

  /** The node of the first robot. */
  public int root() {
    return starts[0];
  }

  public Scenario robots(int robots) {
    if (robots < 1) {
      throw new BadInputException("A run needs at least one robot, not %d.".formatted(robots));
    }
    return new Scenario(track, algorithm, starts, robots, seed);
  }

  public int robots() {
    if (robots != ONE_PER_NODE) {
      return robots;
    }
    return starts.length > 1 ? starts.length : track.reachableFrom(root()).length;
  }

  public Scenario seed(long seed) {
    return new Scenario(track, algorithm, starts, robots, seed);
  }

  public long seed() {
    return seed;
  }

  public Track track() {
    return track;
  }

  /** The node on which a robot starts. Robots are numbered from 0. */
  public int start(int robot) {
    return starts[robot % starts.length];
  }

  /** The seed of one robot's own coin. */
  public long coinSeed(int robot) {
    return SeededCoin.mix(SeededCoin.mix(seed) + robot);
  }

  /** Returns this scenario, or throws if its robots cannot disperse. */
  public Scenario checked() {
    int reachable = track.reachableFrom(root()).length;
    if (robots() > reachable) {
      throw new BadInputException(
          "%d robots cannot disperse on the %d nodes that can be reached from '%s'. Use at most %d."
              .formatted(robots(), reachable, track.name(root()), reachable));
    }
    return this;
  }

  /** Checks the scenario, and runs it in this thread to its end. */
  public Outcome simulate() {
    return new Engine(checked()).run();
  }
}
