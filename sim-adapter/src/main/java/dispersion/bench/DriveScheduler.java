package dispersion.bench;

import dispersion.device.DeviceException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the robots that drive at once in step. Each drives in a thread of its own, and they take
 * turns, a short slice of time each. So a seed gives the same run on any machine.
 */
final class DriveScheduler {
  /** A robot goes 1 cm in this time. */
  static final int SLICE_MILLIS = 50;

  private static final class Driver {
    final EmulatedPi robot;
    final Semaphore turn = new Semaphore(0);
    volatile @Nullable Thread thread;
    double seconds;

    Driver(EmulatedPi robot) {
      this.robot = robot;
    }
  }

  private final List<Driver> drivers = new CopyOnWriteArrayList<>();
  private final Semaphore turnOver = new Semaphore(0);
  private final ExecutorService threads = Executors.newCachedThreadPool(DriveScheduler::daemon);
  private volatile long drivenMillis;

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "bench robot");
    thread.setDaemon(true);
    return thread;
  }

  /** The time in which any robot has been driving. */
  long drivenMillis() {
    return drivenMillis;
  }

  boolean isEmpty() {
    return drivers.isEmpty();
  }

  boolean has(EmulatedPi robot) {
    return drivers.stream().anyMatch(driver -> driver.robot.equals(robot));
  }

  /** The drive begins with the next slice. */
  void start(EmulatedPi robot, Runnable drive) {
    Driver driver = new Driver(robot);
    drivers.add(driver);
    threads.execute(
        () -> {
          try {
            driver.thread = Thread.currentThread();
            await(driver.turn);
            robot.time.jumpTo(drivenMillis * 1_000_000);
            drive.run();
          } catch (DeviceException closed) {
            // Nobody waits for this drive any more.
          } finally {
            drivers.remove(driver);
            turnOver.release();
          }
        });
  }

  /** Lets each robot drive for one slice. Returns whether any has its motors on. */
  boolean advance() {
    boolean anyPowered = false;
    List<Driver> present = List.copyOf(drivers);
    Set<EmulatedPi> driven = new HashSet<>();
    for (Driver driver : present) {
      // A drive that was called off must be over before that robot's next begins.
      if (!driven.add(driver.robot)) {
        continue;
      }
      driver.turn.release();
      await(turnOver);
      anyPowered |= driver.robot.chassis.isPowered();
    }
    countSlice(!present.isEmpty());
    return anyPowered;
  }

  private synchronized void countSlice(boolean isDriven) {
    drivenMillis += isDriven ? SLICE_MILLIS : 0;
  }

  /** Called as a robot's time passes, in whichever thread. */
  void pass(double seconds) {
    for (Driver driver : drivers) {
      if (Thread.currentThread().equals(driver.thread)) {
        driver.seconds += seconds;
        if (driver.seconds >= SLICE_MILLIS / 1000.0) {
          driver.seconds -= SLICE_MILLIS / 1000.0;
          turnOver.release();
          await(driver.turn);
        }
        return;
      }
    }
  }

  private static void await(Semaphore turn) {
    try {
      turn.acquire();
    } catch (InterruptedException e) {
      // The flag stays set, so that the robot's way out is not held up by further slices.
      Thread.currentThread().interrupt();
      throw new DeviceException("The bench was closed.", e);
    }
  }

  /** Ends all drives. */
  void close() {
    threads.shutdownNow();
    try {
      threads.awaitTermination(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
