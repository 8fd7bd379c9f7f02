package dispersion.marker;

/** The measures of every junction, in metres. docs/hardware.md has a drawing. */
public final class Measures {
  public static final double TAPE_WIDTH = 0.025;

  /** The black disc on which a junction's lines meet. */
  public static final double DISC_RADIUS = 0.04;

  public static final double BAR_LENGTH = 0.10;

  /** From the centre to the middle of each line's stop bar. */
  public static final double BAR_DISTANCE = 0.30;

  /** From the siding to the middle of a bay's stop bar. */
  public static final double BAY_DEPTH = 0.50;

  /** A robot must fit a circle of this radius about its turning point. */
  public static final double ROBOT_RADIUS = 0.13;

  /** The least distance between lines that two robots may be on at once, and so between bays. */
  public static final double CLEARANCE = 0.36;

  /** With these two, the next bar outward is much further from a marker than the disc is. */
  public static final double SHORTEST_EDGE = 1.2;

  public static final double NEAREST_ROW = 0.8;
  public static final double FURTHEST_ROW = 1.3;
  public static final double LONGEST_EDGE = 50;

  /** Closer lines would merge outside the disc. */
  public static final int LEAST_DEGREES = 40;

  private Measures() {}
}
