package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.watch.Dashboard;
import java.net.InetSocketAddress;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Whether a page is served, and where. */
final class WatchOptions {
  private static final Pattern ADDRESS = Pattern.compile("(?:(.+):)?(\\d{1,5})");

  @Option(names = "--watch", description = "Serve a page that shows the run, until Ctrl-C.")
  boolean watch;

  @Option(
      names = "--watch-at",
      paramLabel = "[HOST:]PORT",
      description = "The same, at that address. Default: a free port on loopback.")
  @Nullable String address;

  boolean isWanted() {
    return watch || address != null;
  }

  /** The page's server, or null if none is wanted. */
  @Nullable Dashboard open() {
    if (!isWanted()) {
      return null;
    }
    Matcher parts = ADDRESS.matcher(requireNonNullElse(address, "0"));
    if (!parts.matches() || Integer.parseInt(parts.group(2)) > 0xFFFF) {
      throw new BadInputException("--watch-at takes a port, or HOST:PORT.");
    }
    return new Dashboard(
        new InetSocketAddress(
            requireNonNullElse(parts.group(1), "127.0.0.1"), Integer.parseInt(parts.group(2))));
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
