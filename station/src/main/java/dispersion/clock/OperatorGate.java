package dispersion.clock;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.proto.Controls;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The operator's say in when the clock may take its next step. It never changes what the step is.
 */
public final class OperatorGate {
  private static final long NO_END = Long.MAX_VALUE;
  private static final long LONG_AGO = Long.MIN_VALUE / 2;
  private static final int SLOWEST_SECONDS = 600;

  /** The clock may play up to the end of this round. */
  private long lastRound = NO_END;

  private boolean oneSubround;
  private final Duration usualPace;
  private @Nullable Duration chosenPace;

  /** Whether there is somebody who could see to a robot and let the run go on. */
  private boolean attended;

  /** What the operator must see to before the run goes on. Motors are off meanwhile. */
  private final List<String> requests = new ArrayList<>();

  /** Real robots stand still until the operator has first let the run go on. */
  private boolean started;

  private boolean halted;

  /** The latest round that has been let begin, and when. */
  private long begunRound;

  private long begunAtMillis = LONG_AGO;

  /** A gate that is open, with no pace. */
  public OperatorGate() {
    this(Duration.ZERO, Controls.getDefaultInstance());
  }

  /** A gate with its controls as a log has them. The usual pace holds until one is chosen. */
  public OperatorGate(Duration usualPace, Controls controls) {
    this.usualPace = usualPace;
    halted = controls.getHalted();
    lastRound = halted || controls.getPaused() ? 0 : NO_END;
    chosenPace = controls.hasPaceMillis() ? Duration.ofMillis(controls.getPaceMillis()) : null;
  }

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
    halted = false;
    playThrough(NO_END);
  }

  /** Plays, unless the fleet is under an emergency stop. */
  public void playUnlessHalted() {
    if (!halted) {
      play();
    }
  }

  /** Says that an operator is there, so that a robot's fault need not end the run. */
  public void attend() {
    attended = true;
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
    requests.clear();
    lastRound = round;
  }

  /** Plays one subround, or the moves if they come next, and pauses. */
  public void playSubround() {
    playThrough(0);
    oneSubround = true;
  }

  /** The least time from the start of one round to that of the next. */
  public void pace(Duration perRound) {
    chosenPace = perRound;
  }

  public Duration pace() {
    return requireNonNullElse(chosenPace, usualPace);
  }

  /** Makes it fit for the next clock, whose rounds and time begin anew. A pause or a stop holds. */
  public void rewind() {
    if (isPaused()) {
      pause();
    }
    begunRound = 0;
    begunAtMillis = LONG_AGO;
  }

  private void requireNotHalted() {
    if (halted) {
      throw new BadInputException("The fleet is stopped. Resume it first.");
    }
  }

  /** Pauses, until the operator has done what is asked and says so. */
  public void request(String advice) {
    pause();
    requests.add(advice);
  }

  /** Empty if nothing is asked of the operator. */
  public List<String> requests() {
    return Collections.unmodifiableList(requests);
  }

  /** What a resumed run must begin with. */
  Controls controls() {
    Controls.Builder controls = Controls.newBuilder().setPaused(isPaused()).setHalted(halted);
    if (chosenPace != null) {
      controls.setPaceMillis((int) chosenPace.toMillis());
    }
    return controls.build();
  }

  public boolean isAttended() {
    return attended;
  }

  public boolean isStarted() {
    return started;
  }

  public boolean isHalted() {
    return halted;
  }

  public boolean isPaused() {
    return lastRound != NO_END;
  }

  /** Asked only when there are ticks to send, as a yes uses up a single step. */
  boolean letsTick(long round, long nowMillis) {
    boolean early =
        round > begunRound && !isPaused() && nowMillis - begunAtMillis < pace().toMillis();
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
