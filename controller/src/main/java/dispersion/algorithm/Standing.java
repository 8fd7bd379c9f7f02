package dispersion.algorithm;

/**
 * How a robot looks to an onlooker.
 *
 * @param role the algorithm's word for what the robot is doing
 * @param stage how far this robot knows the algorithm to have come, from 1
 * @param settled whether it has found the node that it will end on
 */
public record Standing(String role, int stage, boolean settled) {
  /** The same robot once it has terminated, and so has ended where it is. */
  public Standing atRest() {
    return new Standing(role, stage, true);
  }
}
