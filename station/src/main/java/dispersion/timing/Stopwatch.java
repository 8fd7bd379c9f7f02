package dispersion.timing;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Times laps for a while, after a fifth as long to warm up. One thread reports the laps. */
final class Stopwatch {
  private final long windowNanos;
  private final CompletableFuture<Double> millisPerLap = new CompletableFuture<>();
  private long firstNanos;
  private long startNanos;
  private long laps = -1;
  private boolean begun;

  Stopwatch(Duration window) {
    windowNanos = window.toNanos();
  }

  /** Returns whether more laps are wanted. */
  boolean lap() {
    long now = System.nanoTime();
    if (!begun) {
      begun = true;
      firstNanos = now;
    }
    if (laps < 0 && now - firstNanos >= windowNanos / 5) {
      startNanos = now;
      laps = 0;
    } else if (laps >= 0) {
      laps++;
      if (now - startNanos >= windowNanos) {
        millisPerLap.complete((now - startNanos) / 1e6 / laps);
      }
    }
    return !millisPerLap.isDone();
  }

  CompletableFuture<Double> millisPerLap() {
    return millisPerLap;
  }
}
