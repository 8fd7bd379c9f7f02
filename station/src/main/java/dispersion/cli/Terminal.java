package dispersion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dispersion.command.Shell;
import dispersion.mqtt.Futures;
import dispersion.sim.Progress;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;

/** Standard output for results, and standard error for notices and a line of live progress. */
final class Terminal implements AutoCloseable {
  private static final String ERASE_LINE = "\r\u001b[K";
  private static final long REDRAW_NANOS = TimeUnit.MILLISECONDS.toNanos(80);

  private final PrintWriter out;
  private final PrintWriter err;

  /** The launcher says whether standard error is a terminal, which Java 17 cannot find out. */
  private final boolean live = Boolean.getBoolean("dispersion.terminal");

  private boolean lineShown;
  private long drawnAt = System.nanoTime();

  Terminal(CommandSpec command) {
    out = command.commandLine().getOut();
    err = command.commandLine().getErr();
  }

  synchronized void print(String text) {
    erase();
    out.println(Shell.printable(text));
  }

  synchronized void print(JsonNode object) {
    erase();
    out.println(object.toString());
  }

  synchronized void notice(String text) {
    erase();
    err.println(Shell.printable(text));
  }

  /** Waits for Enter. Returns false if there is nobody to press it. */
  static boolean awaitLine() {
    try {
      // Whatever was typed before the question is no answer to it.
      if (Boolean.getBoolean("dispersion.terminal")) {
        System.in.readNBytes(System.in.available());
      }
      return new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine() != null;
    } catch (IOException closed) {
      return false;
    }
  }

  void warn(String text) {
    notice("Warning: " + text);
  }

  /** Redraws the live line, if there is a terminal and it is time to. */
  synchronized void status(Supplier<String> line) {
    if (live && System.nanoTime() - drawnAt >= REDRAW_NANOS) {
      err.print(ERASE_LINE + Shell.printable(line.get()));
      err.flush();
      lineShown = true;
      drawnAt = System.nanoTime();
    }
  }

  /** Does long work in the background, and shows its status meanwhile. Ctrl-C ends the wait. */
  <T> T during(Supplier<T> work, Supplier<String> line) throws InterruptedException {
    CompletableFuture<T> result = CompletableFuture.supplyAsync(work);
    while (!Futures.await(result, Duration.ofNanos(REDRAW_NANOS))) {
      status(line);
    }
    return result.join();
  }

  void progress(Supplier<Progress> progress) {
    status(
        () -> {
          Progress now = progress.get();
          return "stage %d · round %,d · %,d of %,d settled"
              .formatted(now.stage(), now.round(), now.settled(), now.robots());
        });
  }

  private void erase() {
    if (lineShown) {
      err.print(ERASE_LINE);
      err.flush();
      lineShown = false;
    }
  }

  @Override
  public synchronized void close() {
    erase();
  }
}
