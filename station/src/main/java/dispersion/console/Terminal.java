package dispersion.console;

import com.fasterxml.jackson.databind.JsonNode;
import dispersion.BadInputException;
import dispersion.command.BackgroundPrinter;
import dispersion.command.Output;
import dispersion.command.Shell;
import dispersion.mqtt.Futures;
import dispersion.sim.Progress;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;

/** Standard output for results, and standard error for notices and a line of live progress. */
public final class Terminal implements AutoCloseable {
  public static final String STAYS_UP = "The page stays up until Ctrl-C.";

  private static final String ERASE_LINE = "\r\u001b[K";
  private static final long REDRAW_NANOS = TimeUnit.MILLISECONDS.toNanos(80);

  /** A result waits so long for the notices before it, to come out in order. */
  private static final Duration ORDER_PATIENCE = Duration.ofSeconds(1);

  private final PrintWriter out;
  private final PrintWriter err;
  private final @Nullable BackgroundPrinter background;

  /** The launcher says whether standard error is a terminal, which Java 17 cannot find out. */
  private final boolean live = Boolean.getBoolean("dispersion.terminal");

  private boolean lineShown;
  private volatile long drawnAt = System.nanoTime();

  /** For commands that may wait for their reader, and must lose nothing. */
  public Terminal(CommandSpec command) {
    this(command, null);
  }

  private Terminal(CommandSpec command, @Nullable BackgroundPrinter background) {
    out = command.commandLine().getOut();
    err = command.commandLine().getErr();
    this.background = background;
  }

  /** For commands that run robots. A notice never waits, whatever becomes of either stream. */
  public static Terminal neverWaiting(CommandSpec command) {
    return new Terminal(command, new BackgroundPrinter(command.commandLine().getErr()));
  }

  public void print(String text) {
    printResult(Shell.printable(text));
  }

  public void print(JsonNode object) {
    printResult(object.toString());
  }

  /** Writes data of any length as it is. */
  public void stream(Output.Content content) {
    replaceLine("", false);
    try {
      content.writeTo(out);
    } catch (IOException e) {
      throw new BadInputException(
          "The output cannot be written: %s.".formatted(Output.reason(e)), e);
    }
  }

  private void printResult(String text) {
    replaceLine("", false);
    if (background != null) {
      background.awaitIdle(ORDER_PATIENCE);
    }
    out.println(text);
  }

  public void notice(String text) {
    replaceLine(Shell.printable(text) + System.lineSeparator(), false);
  }

  public void warn(String text) {
    notice("Warning: " + text);
  }

  /** Redraws the live line, if there is a terminal, it keeps up, and it is time to. */
  public void status(Supplier<String> line) {
    if (live
        && System.nanoTime() - drawnAt >= REDRAW_NANOS
        && (background == null || background.isIdle())) {
      // Outside the lock: the line may have to be asked of a thread that is giving a notice.
      replaceLine(Shell.printable(line.get()), true);
      drawnAt = System.nanoTime();
    }
  }

  /** Writes the text where the live line is. */
  private synchronized void replaceLine(String text, boolean isLive) {
    String written = lineShown ? ERASE_LINE + text : text;
    lineShown = isLive;
    if (written.isEmpty()) {
      return;
    }
    if (background != null) {
      background.print(written);
    } else {
      err.print(written);
      err.flush();
    }
  }

  /** Does long work in the background, and shows its status meanwhile. Ctrl-C ends the wait. */
  public <T> T during(Supplier<T> work, Supplier<String> line) throws InterruptedException {
    CompletableFuture<T> result = CompletableFuture.supplyAsync(work);
    while (!Futures.await(result, Duration.ofNanos(REDRAW_NANOS))) {
      status(line);
    }
    return result.join();
  }

  /** Keeps a page up until Ctrl-C, which here is the way out and no failure. */
  public void awaitCtrlC() {
    notice(STAYS_UP);
    try {
      new CountDownLatch(1).await();
    } catch (InterruptedException signal) {
      // The command ends with the status of its work.
    }
  }

  public void progress(Supplier<Progress> progress) {
    status(
        () -> {
          Progress now = progress.get();
          return "stage %d · round %,d · %,d of %,d settled"
              .formatted(now.stage(), now.round(), now.settled(), now.robots());
        });
  }

  @Override
  public void close() {
    replaceLine("", false);
    if (background != null) {
      background.close();
    }
  }
}
