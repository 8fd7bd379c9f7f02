package dispersion.clock;

/**
 * Why a robot needs the operator.
 *
 * @param advice what has happened, and what to do, in whole sentences
 */
public record Trouble(Kind kind, String advice) {
  /** A robot stops by itself after so long without the station, so the operator is told too. */
  public static final int SILENCE_MILLIS = 3_000;

  /** The gravest comes first. */
  public enum Kind {
    FAULTY,
    MOVED,
    LOST,
    LOW,
    HELD,
    OVERDUE
  }

  public static Trouble held(String robot, String reason) {
    return new Trouble(
        Kind.HELD,
        "Robot '%s' stands still: %s. It drives on by itself once that is put right."
            .formatted(robot, reason));
  }
}
