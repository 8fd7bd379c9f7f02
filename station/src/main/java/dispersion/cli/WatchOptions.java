package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.watch.Dashboard;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Whether a page is served, and where. */
final class WatchOptions {

  @Option(names = "--watch", description = "Serve a page that shows the run, until Ctrl-C.")
  boolean watch;

  @Option(
      names = "--watch-at",
      paramLabel = "[HOST:]PORT",
      description = "Serve that page here, and not on a free loopback port.")
  @Nullable String address;

  boolean isWanted() {
    return watch || address != null;
  }

  /** The page's server, or null if none is wanted. */
  @Nullable Dashboard open() {
    return isWanted()
        ? new Dashboard(
            Addresses.parse("--watch-at", requireNonNullElse(address, "0"), Addresses.LOOPBACK))
        : null;
  }

  /** Waits for Ctrl-C, which here is the way out and no failure. */
  static void linger(Terminal terminal) {
    terminal.notice("The page stays up until Ctrl-C.");
    try {
      new CountDownLatch(1).await();
    } catch (InterruptedException signal) {
      // The command ends with the status of its run.
    }
  }
}
