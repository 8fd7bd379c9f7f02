package dispersion.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A process of a test's own. Tests wait for what it prints, never for time to pass. */
public final class Child implements AutoCloseable {
  /** Options for a JVM that lives for seconds, and shares its cores with others. */
  public static final String QUICK_START = "-XX:+UseSerialGC -XX:TieredStopAtLevel=1";

  private final Process process;
  private final BufferedReader errors;
  private final StringBuilder seen = new StringBuilder();

  public Child(Path folder, List<String> command) throws IOException {
    this(folder, command, Duration.ofMinutes(2));
  }

  private Child(Path folder, List<String> command, Duration life) throws IOException {
    process = new ProcessBuilder(command).directory(folder.toFile()).start();
    errors = process.errorReader(UTF_8);
    // A read of the pipe cannot be interrupted, so a test's timeout alone would not end it.
    CompletableFuture.delayedExecutor(life.toSeconds(), TimeUnit.SECONDS)
        .execute(process::destroyForcibly);
  }

  /**
   * Runs the {@code dispersion} command in a JVM of its own, with the folder on its class path.
   * Words are split at spaces.
   */
  public static Child dispersion(Path folder, String words) throws IOException {
    return java(folder, QUICK_START, "dispersion.cli.Dispersion", words);
  }

  /** The same, for a command that may take longer than two minutes. */
  public static Child dispersion(Path folder, String words, Duration life) throws IOException {
    String classPath = System.getProperty("java.class.path");
    return new Child(
        folder, command(folder, classPath, QUICK_START, "dispersion.cli.Dispersion", words), life);
  }

  public static Child java(Path folder, String options, String main, String words)
      throws IOException {
    return java(folder, System.getProperty("java.class.path"), options, main, words);
  }

  /** Runs a main class from that class path, and not from the tests' own. */
  public static Child java(Path folder, String classPath, String options, String main, String words)
      throws IOException {
    return new Child(folder, command(folder, classPath, options, main, words));
  }

  private static List<String> command(
      Path folder, String classPath, String options, String main, String words) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(options.split(" ", -1)));
    command.addAll(List.of("-cp", classPath + File.pathSeparator + folder, main));
    command.addAll(List.of(words.split(" ", -1)));
    return command;
  }

  /** Reads standard error up to a line with that text, and returns the line. */
  public String await(String text) throws IOException {
    for (String line = errors.readLine(); line != null; line = errors.readLine()) {
      seen.append(line).append('\n');
      if (line.contains(text)) {
        return line;
      }
    }
    throw new AssertionError("The process ended without saying '" + text + "':\n" + seen);
  }

  /** Waits for the end. */
  public Ended end() throws IOException, InterruptedException {
    errors.lines().forEach(line -> seen.append(line).append('\n'));
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Ended(process.waitFor(), out, seen.toString());
  }

  public void pressEnter() throws IOException {
    type("");
  }

  public void type(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
  }

  public void endInput() throws IOException {
    process.getOutputStream().close();
  }

  /** Sends SIGTERM, which Java handles as it does Ctrl-C. The pipes stay open. */
  public void terminate() {
    process.toHandle().destroy();
  }

  /** Sends SIGKILL. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
