package dispersion.clock;

import java.time.Duration;

/**
 * The operator's say in when the clock may take its next step. It never changes what the step is.
 */
public final class Gate {
  private static final long NO_END = Long.MAX_VALUE;

  /** The clock may play up to the end of this round. */
  private long lastRound = NO_END;

  private boolean oneSubround;
  private long paceMillis;

  /** The latest round that has been let begin, and when. */
  private long begunRound;

  private long begunAtMillis = Long.MIN_VALUE / 2;

  public void play() {
    lastRound = NO_END;
  }

  /** Steps under way are finished, so a robot that is driving reaches its bay. */
  public void pause() {
    lastRound = 0;
    oneSubround = false;
  }

  /** Plays to the end of that round, and pauses. */
  public void playThrough(long round) {
    lastRound = round;
  }

  /** Plays one subround, or the moves if they come next, and pauses. */
  public void playSubround() {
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

  public boolean isPaused() {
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
