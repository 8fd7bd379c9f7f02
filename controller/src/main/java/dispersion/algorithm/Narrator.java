package dispersion.algorithm;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Explains a run to onlookers. An {@link Algorithm} may implement this as well, and the dashboard
 * then shows its sentences. It has no effect on the run.
 */
public interface Narrator {
  /**
   * One robot, after the last step that it has taken in this round.
   *
   * @param justSettled whether it has settled in this round
   * @param variables those of {@link Program#remember}, by name
   */
  record Robot(Standing standing, boolean justSettled, Map<String, Object> variables, Step step) {}

  /**
   * Says in one plain sentence what the robots on one node are doing, and why. In it, {@code
   * {here}} stands for that node's name, and {@code {there}} for the names of the nodes that robots
   * are leaving for.
   *
   * @param robots those that have taken a step there in this round, of which there is at least one
   * @return empty for a general sentence, such as "Two robots leave hall for door."
   */
  Optional<String> explain(List<Robot> robots);

  /** A few words for each {@link Standing#stage}, in order. Empty if there is only one stage. */
  default List<String> stages() {
    return List.of();
  }
}
