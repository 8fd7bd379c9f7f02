package dispersion.sim;

import dispersion.algorithm.Standing;
import java.util.List;

/** How far a run has come, for onlookers. */
public record Progress(int stage, long round, int settled, int robots) {
  /** The stage is the latest that any robot has reached. */
  public static Progress of(long round, List<Standing> robots) {
    int stage = robots.stream().mapToInt(Standing::stage).max().orElse(1);
    int settled = (int) robots.stream().filter(Standing::settled).count();
    return new Progress(stage, round, settled, robots.size());
  }
}
