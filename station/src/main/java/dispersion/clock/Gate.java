package dispersion.clock;

import dispersion.BadInputException;
import java.time.Duration;

/**
 * The operator's say in when the clock may take its next step. It never changes what the step is.
 */
public final class Gate {
  private static final long NO_END = Long.MAX_VALUE;
  private static final int SLOWEST_SECONDS = 600;

  /** The clock may play up to the end of this round. */
  private long lastRound = NO_END;

  private boolean oneSubround;
  private long paceMillis;

  /** Real robots stand still until the operator has first let the run go on. */
  private boolean started;

  private boolean halted;

  /** The latest round that has been let begin, and when. */
  private long begunRound;

  private long begunAtMillis = Long.MIN_VALUE / 2;

  /** Returns the pace, or throws if it is none. */
  public static Duration requirePace(double seconds) {
    if (!(seconds >= 0 && seconds <= SLOWEST_SECONDS)) {
      throw new BadInputException("The pace takes 0 to %d seconds.".formatted(SLOWEST_SECONDS));
    }
    return Duration.ofMillis(Math.round(1000 * seconds));
  }

  /** The emergency stop. Motors are cut in mid-move, and only {@link #play} undoes it. */
  public void halt() {
    halted = true;
    pause();
  }

  public void play() {
    started = true;
    halted = false;
    lastRound = NO_END;
  }

  /** Steps under way are finished, so a robot that is driving reaches its bay. */
  public void pause() {
    lastRound = 0;
    oneSubround = false;
  }

  /** Plays to the end of that round, and pauses. */
  public void playThrough(long round) {
    requireNotHalted();
    started = true;
    lastRound = round;
  }

  /** Plays one subround, or the moves if they come next, and pauses. */
  public void playSubround() {
    requireNotHalted();
    started = true;
    lastRound = 0;
    oneSubround = true;
  }

  /** The least time from the start of one round to that of the next. */
  public void pace(Duration perRound) {
    paceMillis = perRound.toMillis();
  }

  public Duration pace() {
    return Duration.ofMillis(paceMillis);
  }

  private void requireNotHalted() {
    if (halted) {
      throw new BadInputException("The fleet is stopped. Resume it first.");
    }
  }

  boolean isStarted() {
    return started;
  }

  boolean isHalted() {
    return halted;
  }

  boolean isPaused() {
    return lastRound != NO_END;
  }

  /** Asked only when there are ticks to send, as a yes uses up a single step. */
  boolean letsTick(long round, long nowMillis) {
    boolean early = round > begunRound && !isPaused() && nowMillis - begunAtMillis < paceMillis;
    if (!oneSubround && (round > lastRound || early)) {
      return false;
    }
    oneSubround = false;
    if (round > begunRound) {
      begunRound = round;
      begunAtMillis = nowMillis;
    }
    return true;
  }

  boolean letsMove(long round) {
    if (oneSubround) {
      oneSubround = false;
      lastRound = Math.max(lastRound, round);
    }
    return round <= lastRound;
  }
}
