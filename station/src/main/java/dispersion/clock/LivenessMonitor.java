package dispersion.clock;

import dispersion.proto.Beacon;
import dispersion.proto.Entry;
import dispersion.proto.Hello;
import dispersion.proto.Incident;
import java.util.function.Consumer;

/**
 * Follows seated robots by their heartbeats, faults and last wills, and notices when one is lost.
 */
final class LivenessMonitor {
  /** A robot that misses its heartbeats for this long is lost. */
  static final int SILENCE_MILLIS = 5_000;

  /** A robot that has been heard within this time has missed one beacon at most. */
  static final int TWO_BEATS_MILLIS = 2_500;

  private final Roster roster;
  private final HealthMonitor health;
  private final Placement placement;
  private final BeaconSender beacons;
  private final Outbox outbox;
  private final Consumer<Entry> commit;
  private final Consumer<String> notices;

  LivenessMonitor(
      Roster roster,
      HealthMonitor health,
      Placement placement,
      BeaconSender beacons,
      Outbox outbox,
      Consumer<Entry> commit,
      Consumer<String> notices) {
    this.roster = roster;
    this.health = health;
    this.placement = placement;
    this.beacons = beacons;
    this.outbox = outbox;
    this.commit = commit;
    this.notices = notices;
  }

  /** Returns whether the heartbeat is later than all the robot's others. */
  boolean onHeartbeat(SeatedRobot member, Hello hello) {
    boolean wasPresent = member.isPresent();
    boolean wasLost = member.isLost();
    boolean isFresh = hello.getBeat() > member.beat;
    if (isFresh) {
      member.beat = hello.getBeat();
      member.heardAtMillis = beacons.nowMillis();
      member.connection = hello.getConnection();
      member.contact = Contact.HEARD;
      boolean unasked = beacons.phase() == Beacon.Phase.RUNNING;
      if (unasked && !hello.getHeld().isEmpty() && !hello.getHeld().equals(member.held)) {
        notices.accept(
            "%s stands still: %s.".formatted(placement.describe(member), hello.getHeld()));
      }
      member.held = hello.getHeld();
      health.hear(member.seat, hello.getHealth());
      if (!hello.getRemark().equals(member.remark)) {
        member.remark = hello.getRemark();
        if (!member.remark.isEmpty()) {
          notices.accept("Robot '%s' says: %s".formatted(member.name, member.remark));
        }
      }
    }
    if (member.state == SeatedRobot.State.ADMITTED && hello.getReady()) {
      member.state = SeatedRobot.State.READY;
    }
    // Once a beat at most. An admission draws a hello, so with repeats the two would multiply.
    if (member.state == SeatedRobot.State.ADMITTED && isFresh) {
      outbox.admit(member);
    } else if (member.state == SeatedRobot.State.DISMISSED) {
      outbox.unseat(member.name, member.life);
    } else if (member.isPresent() && !wasPresent) {
      roster.markPresent(member.seat);
      if (wasLost) {
        String news = placement.describe(member) + " is back.";
        commit.accept(Incidents.of(member.seat, Incident.Kind.BACK, news));
        notices.accept(news);
      }
    }
    return isFresh;
  }

  /** A last will names no life. If it was a former life's, the next heartbeat undoes this. */
  void onGone(String name, long connection) {
    SeatedRobot member = roster.named(name);
    if (member != null && mayBeSame(connection, member.connection) && !isReconnecting(member)) {
      lose(member, "has lost its connection");
    }
  }

  /** One that is named as late makes a new connection, unless it is driving. */
  private boolean isReconnecting(SeatedRobot member) {
    return !member.seat.isUnderWay() && beacons.namesOverdue(member.life);
  }

  /** Robots of the first release name no connection. */
  static boolean mayBeSame(long connection, long other) {
    return connection == other || connection == 0 || other == 0;
  }

  /**
   * A robot has stopped, or has arrived in the wrong place. Returns whether that is news. A faulty
   * robot repeats its fault in place of each heartbeat.
   */
  boolean onFault(SeatedRobot member) {
    member.heardAtMillis = beacons.nowMillis();
    member.contact = Contact.HEARD;
    if (member.state == SeatedRobot.State.DISMISSED) {
      outbox.unseat(member.name, member.life);
      return false;
    }
    boolean isNews = member.state != SeatedRobot.State.FAULTY;
    member.state = SeatedRobot.State.FAULTY;
    roster.markMissing(member.seat);
    return isNews;
  }

  /** Has each faulty robot begin a new life, which gets the seat's state and its move again. */
  void restartFaulty() {
    for (SeatedRobot member : roster.members()) {
      if (member.state == SeatedRobot.State.FAULTY) {
        member.state = SeatedRobot.State.DISMISSED;
        outbox.unseat(member.name, member.life);
      }
    }
  }

  void onPulse() {
    for (SeatedRobot member : roster.members()) {
      if (beacons.nowMillis() - member.heardAtMillis >= SILENCE_MILLIS) {
        lose(member, "has fallen silent");
      }
    }
  }

  /** While the clock cannot hear anyone, nobody's silence counts. */
  void excuseSilence() {
    roster.members().forEach(member -> member.heardAtMillis = beacons.nowMillis());
  }

  private void lose(SeatedRobot member, String how) {
    if (member.isLost()) {
      return;
    }
    member.contact = Contact.LOST;
    member.lostAtMillis = beacons.nowMillis();
    roster.markMissing(member.seat);
    if (roster.isNeeded(member.seat)) {
      String news = "%s %s.".formatted(placement.describe(member), how);
      commit.accept(Incidents.of(member.seat, Incident.Kind.LOST, news));
      notices.accept(news + " The run waits for it to come back, or for a spare at that node.");
    }
  }
}
