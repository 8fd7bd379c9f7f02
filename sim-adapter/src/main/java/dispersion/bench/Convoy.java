package dispersion.bench;

import dispersion.device.DeviceException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/**
 * Keeps the times of robots that drive at once within a few centimetres of each other. Each drives
 * in a thread of its own, as fast as it can or at a pace that a person can watch.
 */
final class Convoy {
  private static final long LEAD_NANOS = 50_000_000;

  /** A robot that stands still for longer waits for something outside the bench, in real time. */
  private static final double PATIENCE_SECONDS = 5;

  private static final double LEAST_NAP_SECONDS = 0.005;

  private static final class Driver {
    long checkedAtNanos;
    double stillSeconds;
    double owedSeconds;
  }

  private final Map<EmulatedPi, Driver> drivers = new ConcurrentHashMap<>();
  private volatile double speed = Double.POSITIVE_INFINITY;
  private long latestNanos;

  void speed(double timesRealTime) {
    speed = timesRealTime;
  }

  synchronized long latestNanos() {
    return latestNanos;
  }

  synchronized void enter(EmulatedPi robot) {
    robot.time.jumpTo(drivers.isEmpty() ? latestNanos : slowestNanos());
    drivers.putIfAbsent(robot, new Driver());
  }

  synchronized void leave(EmulatedPi robot) {
    drivers.remove(robot);
    latestNanos = Math.max(latestNanos, robot.time.nanos());
    notifyAll();
  }

  /** Called in a robot's thread as its time passes. */
  void pass(EmulatedPi robot, double seconds) {
    Driver driver = drivers.get(robot);
    if (driver == null) {
      return;
    }
    driver.stillSeconds = robot.chassis.isPowered() ? 0 : driver.stillSeconds + seconds;
    driver.owedSeconds += seconds / (driver.stillSeconds > PATIENCE_SECONDS ? 1 : speed);
    if (driver.owedSeconds > LEAST_NAP_SECONDS) {
      LockSupport.parkNanos((long) (driver.owedSeconds * 1e9));
      driver.owedSeconds = 0;
    }
    if (robot.time.nanos() - driver.checkedAtNanos >= LEAD_NANOS) {
      driver.checkedAtNanos = robot.time.nanos();
      awaitOthers(robot);
    }
  }

  private synchronized void awaitOthers(EmulatedPi robot) {
    notifyAll();
    try {
      while (robot.time.nanos() - slowestNanos() > LEAD_NANOS) {
        wait();
      }
    } catch (InterruptedException e) {
      throw new DeviceException("The bench was closed.", e);
    }
  }

  private long slowestNanos() {
    return drivers.keySet().stream().mapToLong(robot -> robot.time.nanos()).min().orElse(0);
  }
}
