package dispersion.sim;

import java.util.List;

/**
 * The referee's verdict on a run.
 *
 * @param dispersed no two robots are on one node
 * @param terminated every robot has terminated
 * @param subrounds over all rounds, the subrounds of the node that took the most
 * @param moves edges crossed, by all robots together
 * @param stateBits the largest packed state of any robot after any subround
 * @param occupied the names of the nodes with a robot, in the track's order
 */
public record Outcome(
    boolean dispersed,
    boolean terminated,
    long rounds,
    long subrounds,
    long moves,
    int stateBits,
    List<String> occupied) {}
