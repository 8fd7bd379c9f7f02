package dispersion.mqtt;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Waits on work in a bus's thread, and throws its failure as it was thrown there. */
public final class Futures {
  private Futures() {}

  public static void await(Future<?> future) throws InterruptedException {
    await(future, Duration.ofMillis(Long.MAX_VALUE));
  }

  /** Returns whether the future completed in time. */
  public static boolean await(Future<?> future, Duration patience) throws InterruptedException {
    try {
      future.get(patience.toMillis(), TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException cause) {
        throw cause;
      }
      if (e.getCause() instanceof Error cause) {
        throw cause;
      }
      throw new IllegalStateException(e.getCause());
    }
  }
}
