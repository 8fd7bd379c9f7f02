package dispersion.device;

/** Time that passes only by sleeping. */
final class FakeTime implements Time {
  private long nanos;

  @Override
  public long nanos() {
    return nanos;
  }

  @Override
  public void sleepMicros(long micros) {
    nanos += micros * 1_000;
  }

  @Override
  public void every(int millis, Runnable task) {
    throw new AssertionError("A driver runs nothing in the background.");
  }
}
