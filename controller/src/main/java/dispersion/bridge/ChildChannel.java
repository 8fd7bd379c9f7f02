package dispersion.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.driver.Daemons;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A driver that is a program of its own. What it writes to its standard error is passed on. */
final class ChildChannel extends Channel {
  private static final Duration PATIENCE = Duration.ofSeconds(1);
  private static final int COMMAND_NOT_FOUND = 127;

  private final String command;
  private volatile @Nullable Process child;
  private volatile String lastError = "";

  ChildChannel(String command) {
    if (command.isBlank()) {
      throw new BadInputException("--driver takes a command, such as 'python3 my_robot.py'.");
    }
    this.command = command;
  }

  @Override
  void open(Consumer<Reply> replies, Consumer<String> notices) {
    ProcessBuilder builder = new ProcessBuilder("/bin/sh", "-c", command);
    // Python would otherwise keep its answers in a buffer.
    builder.environment().put("PYTHONUNBUFFERED", "1");
    builder.environment().remove("DISPERSION_PASSWORD");
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new BadInputException("The driver cannot be started: " + e.getMessage(), e);
    }
    child = process;
    Thread errors = Daemons.start("driver's errors", () -> passOnErrors(process, replies));
    Daemons.start("driver's replies", () -> read(process, replies, errors));
  }

  private void passOnErrors(Process process, Consumer<Reply> replies) {
    LineReader lines = new LineReader(process.getErrorStream());
    try {
      for (byte[] line = lines.next(); line != null; line = lines.next()) {
        lastError = new String(line, UTF_8);
        replies.accept(new Reply.Comment(lastError));
      }
    } catch (IOException closed) {
      // Its end is reported from its standard output.
    }
  }

  private void read(Process process, Consumer<Reply> replies, Thread errors)
      throws InterruptedException {
    try {
      new LineReader(process.getInputStream()).forEachReply(false, replies);
    } catch (IOException closed) {
      // That is its end too.
    }
    errors.join(PATIENCE.toMillis());
    boolean ended = process.waitFor(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    String message =
        (ended
                ? "The driver has ended, with status %d.".formatted(process.exitValue())
                : "The driver has closed its standard output.")
            + (lastError.isBlank() ? "" : " Its last error was: " + lastError.strip());
    failure.completeExceptionally(
        ended && process.exitValue() == COMMAND_NOT_FOUND
            ? new BadInputException(message)
            : new RunFailedException(message));
  }

  @Override
  boolean isChecksummed() {
    return false;
  }

  @Override
  void write(byte[] bytes) {
    try {
      OutputStream input = requireNonNull(child).getOutputStream();
      input.write(bytes);
      input.flush();
    } catch (IOException ended) {
      // The reader reports that.
    }
  }

  /** Ends its input, and after a second the program with all that it has started. */
  @Override
  public void close() {
    Process process = child;
    if (process == null) {
      return;
    }
    List<ProcessHandle> all =
        Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
    // This would wait for ever behind a write to a driver that has stopped reading.
    Daemons.start("driver's input", () -> endInput(process));
    awaitEnd(process);
    all.forEach(ProcessHandle::destroy);
    awaitEnd(process);
    all.forEach(ProcessHandle::destroyForcibly);
  }

  private static void endInput(Process process) {
    try {
      process.getOutputStream().close();
    } catch (IOException ended) {
      // Then there is nothing left to end.
    }
  }

  private static void awaitEnd(Process process) {
    process.onExit().completeOnTimeout(process, PATIENCE.toMillis(), TimeUnit.MILLISECONDS).join();
  }
}
