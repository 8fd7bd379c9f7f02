package dispersion.pi;

import dispersion.device.DeviceException;
import dispersion.device.Time;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The machine's own time. */
final class RealTime implements Time, AutoCloseable {
  /** Linux oversleeps by about 100 µs, so shorter waits spin. */
  private static final long SPIN_NANOS = 200_000;

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "watchdog");
            thread.setDaemon(true);
            return thread;
          });

  @Override
  public long nanos() {
    return System.nanoTime();
  }

  @Override
  public void sleepMicros(long micros) {
    long end = nanos() + TimeUnit.MICROSECONDS.toNanos(micros);
    for (long left = end - nanos(); left > 0; left = end - nanos()) {
      if (left > SPIN_NANOS) {
        LockSupport.parkNanos(left);
      } else {
        Thread.onSpinWait();
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new DeviceException("Its program was stopped.");
      }
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The watchdog handles its own failures.
  public void every(int millis, Runnable task) {
    timer.scheduleWithFixedDelay(task, millis, millis, TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
