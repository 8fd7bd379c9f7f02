package dispersion.pilot;

import dispersion.device.BatteryMonitor;
import dispersion.device.Devices;
import dispersion.device.Motors;
import dispersion.device.StatusLamp;
import dispersion.device.StopButton;
import dispersion.device.Time;
import dispersion.link.MoveException;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The only way to the motors. A <em>hold</em> stops them until its cause is gone, and a
 * <em>fault</em> ends the move. A watchdog in another thread stops them if the control loop stalls.
 * Powers are given as for a full battery, and corrected here.
 */
final class MotorInterlock {
  static final int STALL_MILLIS = 150;

  private static final int WATCH_MILLIS = 20;
  private static final int BRIEF_BLOCK_MILLIS = 1_500;

  private final Motors motors;
  private final StopButton button;
  private final StatusLamp lamp;
  private final Time time;
  private final Optional<BatteryMonitor> battery;

  private volatile @Nullable String order;
  private volatile @Nullable String fault;
  private volatile boolean blocked;
  private volatile long blockedAtMillis;
  private volatile boolean moving;
  private boolean closed;
  private boolean running;
  private long drivenAtMillis;

  private MotorInterlock(Devices devices) {
    motors = devices.motors();
    battery = devices.battery();
    button = devices.button();
    lamp = devices.lamp();
    time = devices.board().time();
  }

  static MotorInterlock watching(Devices devices) {
    MotorInterlock interlock = new MotorInterlock(devices);
    interlock.time.every(WATCH_MILLIS, interlock::watch);
    return interlock;
  }

  /** Runs one piece of driving. However it ends, the motors are off afterwards. */
  <T> T supervise(Supplier<T> driving) {
    moving = true;
    try {
      return driving.get();
    } catch (RuntimeException e) {
      fault = String.valueOf(e.getMessage());
      throw e;
    } finally {
      moving = false;
      blocked = false;
      stop();
      readBattery();
    }
  }

  /** Drives, unless held. Returns whether the motors run, and throws after a fault. */
  boolean drive(double left, double right) {
    // Outside the lock, so that the watchdog can stop the motors if the converter hangs.
    battery.ifPresent(BatteryMonitor::readWhileDriving);
    double factor = battery.map(BatteryMonitor::powerFactor).orElse(1.0);
    return driveUnlessHeld(left * factor, right * factor);
  }

  private synchronized boolean driveUnlessHeld(double left, double right) {
    String reason = closed ? "Its program was stopped." : fault;
    if (reason != null) {
      throw new MoveException(reason);
    }
    if (held().isPresent() || (left == 0 && right == 0)) {
      stop();
      return false;
    }
    running = true;
    drivenAtMillis = time.millis();
    motors.drive(left, right);
    return true;
  }

  synchronized void stop() {
    if (running) {
      motors.stop();
      running = false;
    }
  }

  /** Only between moves. */
  void readBattery() {
    battery.ifPresent(BatteryMonitor::readAtRest);
  }

  BatteryMonitor.Status battery() {
    return battery.map(BatteryMonitor::status).orElse(BatteryMonitor.Status.UNKNOWN);
  }

  /** Why the robot may not drive now. */
  Optional<String> held() {
    if (button.isLatched()) {
      return Optional.of("its stop button was pressed; press it again to go on");
    }
    return Optional.ofNullable(blocked ? "something is in its way" : order);
  }

  /** The same, for the operator, who is not told of a stop that a false echo may have caused. */
  Optional<String> heldForLong() {
    boolean isBrief =
        blocked && !button.isLatched() && time.millis() - blockedAtMillis < BRIEF_BLOCK_MILLIS;
    return isBrief ? Optional.ofNullable(order) : held();
  }

  /** A hold from the link; null lifts it. */
  void order(@Nullable String reason) {
    order = reason;
  }

  void blocked(boolean isBlocked) {
    if (isBlocked && !blocked) {
      blockedAtMillis = time.millis();
    }
    blocked = isBlocked;
  }

  /** Ends the present move; null clears the way for the next. */
  void fault(@Nullable String reason) {
    fault = reason;
  }

  /** Stops the motors for good. */
  synchronized void close() {
    closed = true;
    stop();
  }

  private synchronized void watch() {
    if (closed) {
      return;
    }
    try {
      long now = time.millis();
      if (running && now - drivenAtMillis > STALL_MILLIS) {
        fault =
            "Its control loop stalled for over %d ms. Check what else runs on the Pi."
                .formatted(STALL_MILLIS);
        stop();
      }
      button.poll();
      boolean needsHelp =
          fault != null
              || button.isLatched()
              || (moving ? heldForLong().isPresent() : battery().isLow());
      lamp.show(
          needsHelp
              ? StatusLamp.Mood.NEEDS_HELP
              : moving ? StatusLamp.Mood.DRIVING : StatusLamp.Mood.PARKED,
          now);
    } catch (RuntimeException e) {
      // A robot whose button cannot be read must not drive, and the watchdog must live on.
      fault = "Its safety checks failed: " + e.getMessage();
    }
  }
}
