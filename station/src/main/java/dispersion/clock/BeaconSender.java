package dispersion.clock;

import dispersion.RunFailedException;
import dispersion.link.Bus;
import dispersion.link.Topics;
import dispersion.link.Wire;
import dispersion.proto.Beacon;
import java.util.stream.Stream;

/** Sends the clock's beacon, and looks out for another clock in the same fleet. */
public final class BeaconSender {
  static final int BEAT_MILLIS = 1_000;

  /** So many fit a payload beside the longest reason. */
  private static final int MOST_OVERDUE = 100;

  private final Bus bus;
  private final String topic;
  private final String fleet;
  private final Beacon.Builder beacon;
  private long sinceBeatMillis;

  public BeaconSender(Bus bus, Topics topics, long run, long clock) {
    this.bus = bus;
    topic = topics.clock();
    fleet = topics.fleet();
    beacon =
        Beacon.newBuilder()
            .setVersion(Wire.VERSION)
            .setRun(run)
            .setClock(clock)
            .setAnswersHellos(true)
            .setPhase(Beacon.Phase.RUNNING);
  }

  /** The number of the latest beacon. A robot that echoes a later one is alive after now. */
  public long beat() {
    return beacon.getBeat();
  }

  /** The clock's time: its age, counted in pulses. */
  public long nowMillis() {
    return beacon.getAgeMillis();
  }

  public Beacon.Phase phase() {
    return beacon.getPhase();
  }

  /** Why the run failed; empty if it has not. */
  public String reason() {
    return beacon.getReason();
  }

  public void announce(Beacon.Phase phase, String reason) {
    beacon.setPhase(phase).setReason(Wire.reason(reason));
    sendNow();
  }

  /** Says in all beacons from now on that another run is to follow. */
  public void announceAnotherRun() {
    beacon.setAnotherRun(true);
  }

  /** Names the lives whose replies are late, in the beacons from now on. */
  void nameOverdue(Stream<Long> lives) {
    beacon.clearOverdue().addAllOverdue(lives.limit(MOST_OVERDUE).toList());
  }

  boolean namesOverdue(long life) {
    return beacon.getOverdueList().contains(life);
  }

  public void pulse() {
    beacon.setAgeMillis(beacon.getAgeMillis() + Bus.PULSE_MILLIS);
    sinceBeatMillis += Bus.PULSE_MILLIS;
    if (sinceBeatMillis >= BEAT_MILLIS) {
      sendNow();
    }
  }

  public void sendNow() {
    sinceBeatMillis = 0;
    bus.publish(topic, beacon.setBeat(beacon.getBeat() + 1).build().toByteArray());
  }

  /** Takes a beacon, and throws if this clock must give way to its sender. */
  public void requireNoOlderClock(Beacon heard) {
    if (yieldsTo(heard)) {
      throw new RunFailedException(
          "Another clock is running the fleet '%s' on this broker. Stop it, or choose another --fleet."
              .formatted(fleet));
    }
  }

  /**
   * Returns whether this clock must give way to the one heard. A late beacon of a dead clock cannot
   * name this one as its rival, so it never counts.
   */
  private boolean yieldsTo(Beacon other) {
    boolean live =
        other.getPhase() == Beacon.Phase.RUNNING || other.getPhase() == Beacon.Phase.HALTED;
    if (other.getClock() == beacon.getClock() || !live) {
      return false;
    }
    // Its age against ours as it heard it, which is the same moment but for the network's delay.
    if (other.getRival() == beacon.getClock()) {
      long lead = other.getAgeMillis() - other.getRivalAgeMillis();
      boolean close = Math.abs(lead) <= BEAT_MILLIS;
      if (close ? other.getClock() > beacon.getClock() : lead > 0) {
        return true;
      }
    }
    boolean isNew = other.getClock() != beacon.getRival();
    if (isNew) {
      beacon.setRival(other.getClock()).setRivalAgeMillis(other.getAgeMillis());
      sendNow();
    }
    beacon.setRivalAgeMillis(Math.max(beacon.getRivalAgeMillis(), other.getAgeMillis()));
    return false;
  }
}
