package dispersion.device;

/** Time as drivers know it: real on a Pi, and virtual on the bench. */
public interface Time {
  long nanos();

  void sleepMicros(long micros);

  /** Runs the task at that period, even while the caller's thread is stuck. */
  void every(int millis, Runnable task);

  default void sleepMillis(long millis) {
    sleepMicros(millis * 1_000);
  }

  default long micros() {
    return nanos() / 1_000;
  }

  default long millis() {
    return nanos() / 1_000_000;
  }
}
