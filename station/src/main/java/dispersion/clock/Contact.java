package dispersion.clock;

/**
 * Whether the clock can reach a robot. That is apart from how far the robot has come in joining.
 */
enum Contact {
  HEARD,
  /** Its last will has come, or it has fallen silent, since its latest hello. */
  LOST
}
