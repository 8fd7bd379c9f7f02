package dispersion.link;

import dispersion.proto.Beacon;
import java.util.function.LongPredicate;

/** The one clock that a robot follows: its latest beacon, and how long it has been silent. */
final class FollowedClock {
  /** What a beacon is to this robot. */
  enum Heard {
    /** It comes from a clock that may not be followed, or not now. */
    FOREIGN,
    /** It is no newer than the latest. */
    STALE,
    /** It comes from a clock that is to be followed from now on. */
    NEW_CLOCK,
    /** It ends a silence of the clock followed. */
    AFTER_SILENCE,
    NEXT
  }

  /** Beacons come once a second. */
  private static final int LATE_BEACON_MILLIS = 1_200;

  private final LongPredicate mayFollow;

  /** The empty one before the first. */
  private Beacon beacon = Beacon.getDefaultInstance();

  private long silentMillis = RobotLink.SILENCE_MILLIS;

  FollowedClock(LongPredicate mayFollow) {
    this.mayFollow = mayFollow;
  }

  Heard classify(Beacon heard) {
    if (heard.getClock() != beacon.getClock()) {
      boolean free = isLost() || isOver();
      return free && !endsRun(heard) && mayFollow.test(heard.getClock())
          ? Heard.NEW_CLOCK
          : Heard.FOREIGN;
    }
    if (heard.getBeat() <= beacon.getBeat()) {
      return Heard.STALE;
    }
    return isLost() ? Heard.AFTER_SILENCE : Heard.NEXT;
  }

  void accept(Beacon heard) {
    beacon = heard;
    silentMillis = 0;
  }

  void pulse() {
    silentMillis += Bus.PULSE_MILLIS;
  }

  Beacon beacon() {
    return beacon;
  }

  boolean isLate() {
    return silentMillis > LATE_BEACON_MILLIS;
  }

  boolean isLost() {
    return silentMillis >= RobotLink.SILENCE_MILLIS;
  }

  /** True for one pulse of each silence. */
  boolean isJustLost() {
    return silentMillis == RobotLink.SILENCE_MILLIS;
  }

  boolean isInRun() {
    return beacon.getClock() != 0 && !isOver();
  }

  boolean isOver() {
    return endsRun(beacon);
  }

  boolean announcesAnotherRun() {
    return beacon.getPhase() == Beacon.Phase.DONE && beacon.getAnotherRun();
  }

  private static boolean endsRun(Beacon beacon) {
    return beacon.getPhase() == Beacon.Phase.DONE || beacon.getPhase() == Beacon.Phase.FAILED;
  }
}
