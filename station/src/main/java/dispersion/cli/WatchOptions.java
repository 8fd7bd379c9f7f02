package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.watch.Dashboard;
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
}
