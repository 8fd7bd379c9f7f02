package dispersion.pilot;

import dispersion.device.Devices;
import dispersion.device.HcSr04;
import dispersion.device.Time;
import dispersion.link.MoveException;
import java.util.OptionalDouble;

/** Pings the sonar as often as it may be, and says whether the way ahead is blocked. */
final class Lookout {
  /** One near echo may be noise. */
  private static final int NEAR_PINGS = 2;

  private static final int MOST_SILENT_PINGS = 5;

  private final HcSr04 sonar;
  private final Time time;
  private final double stopMetres;
  private long dueMillis;
  private int silentPings;
  private int nearPings;
  private boolean seesSomething;

  Lookout(Devices devices) {
    sonar = devices.sonar();
    time = devices.board().time();
    stopMetres = devices.kit().sonar().stopMetres();
    dueMillis = time.millis();
  }

  boolean isBlocked() {
    if (time.millis() >= dueMillis) {
      dueMillis = time.millis() + HcSr04.PERIOD_MILLIS;
      OptionalDouble metres = sonar.pingMetres();
      silentPings = metres.isPresent() ? 0 : silentPings + 1;
      if (silentPings >= MOST_SILENT_PINGS) {
        throw new MoveException("Its sonar does not answer. Check the trigger and echo wires.");
      }
      metres.ifPresent(this::note);
    }
    return nearPings >= NEAR_PINGS;
  }

  /** Whether anything is within the sonar's range. The robot must be standing still. */
  boolean seesSomething() {
    time.sleepMillis(HcSr04.PERIOD_MILLIS);
    return isBlocked() || seesSomething;
  }

  private void note(double metres) {
    seesSomething = Double.isFinite(metres);
    nearPings = metres < stopMetres ? Math.min(NEAR_PINGS, nearPings + 1) : 0;
  }
}
