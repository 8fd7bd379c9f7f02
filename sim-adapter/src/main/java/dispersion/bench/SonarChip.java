package dispersion.bench;

import dispersion.device.Time;
import java.util.function.DoubleSupplier;

/**
 * An HC-SR04: a trigger of 10 µs starts a burst, and the echo pin is high until the sound is back.
 */
final class SonarChip {
  private static final long LEAST_TRIGGER_MICROS = 10;
  private static final long BURST_MICROS = 450;
  private static final long NO_ECHO_MICROS = 38_000;
  private static final double MICROS_PER_METRE = 5_800;

  private final Time time;
  private final DoubleSupplier metresAhead;
  private long triggeredAt = Long.MAX_VALUE;
  private long risesAt;
  private long fallsAt;

  SonarChip(Time time, DoubleSupplier metresAhead) {
    this.time = time;
    this.metresAhead = metresAhead;
  }

  void trigger(boolean high) {
    long now = time.micros();
    if (!high && now - triggeredAt >= LEAST_TRIGGER_MICROS && now >= fallsAt) {
      risesAt = now + BURST_MICROS;
      fallsAt =
          risesAt + (long) Math.min(NO_ECHO_MICROS, metresAhead.getAsDouble() * MICROS_PER_METRE);
    }
    triggeredAt = high ? now : Long.MAX_VALUE;
  }

  boolean echo() {
    return time.micros() >= risesAt && time.micros() < fallsAt;
  }
}
