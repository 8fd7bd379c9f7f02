package dispersion.link;

import dispersion.proto.Beacon;

/** Finds that a robot misses beacons or orders that are sent to it, and has its bus reconnect. */
final class MissedMessageMonitor {
  /** By then a new connection has been tried, and has not helped. */
  private static final int RECONNECTS_BEFORE_ADVICE = 2;

  private final FollowedClock clock;
  private final FleetMember member;
  private final ConnectionWatchdog watchdog;

  /** Whether the clock has replied to this life since the last beacon. */
  private boolean answered;

  /** Whether the last beacon named this life as late. */
  private boolean overdue;

  MissedMessageMonitor(Bus bus, FollowedClock clock, FleetMember member) {
    this.clock = clock;
    this.member = member;
    watchdog = new ConnectionWatchdog(bus);
  }

  void onBeacon(Beacon beacon) {
    answered = false;
    overdue = beacon.getOverdueList().contains(member.life());
  }

  void onCommand() {
    answered = true;
  }

  /**
   * Returns whether it has just found that beacons arrive, and that reconnecting brings no orders.
   */
  boolean pulse(boolean inRun) {
    boolean missesBeacons = clock.isLate();
    boolean reconnects = watchdog.pulse(inRun && (missesBeacons || missesOrders()));
    return reconnects && watchdog.reconnects() == RECONNECTS_BEFORE_ADVICE && !missesBeacons;
  }

  /** Whether the clock is known to be sending this robot something that it does not hear. */
  private boolean missesOrders() {
    if (!member.membership().takesOrders() || member.isDriving()) {
      return false;
    }
    if (member.membership() instanceof Membership.Unseated) {
      return clock.beacon().getAnswersHellos() && !answered;
    }
    // One that has lost its way is late until it may search, and hears its route meanwhile.
    return overdue && !(member.hasLostItsWay() && answered);
  }
}
