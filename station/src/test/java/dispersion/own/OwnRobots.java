package dispersion.own;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.format.Tracks;
import dispersion.rig.Child;
import dispersion.rig.Ended;
import dispersion.rig.Programs;
import dispersion.robot.DispersionRobot;
import dispersion.sim.Outcome;
import dispersion.sim.Scenario;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Starts a station on the example drivers' track, and robots that join it in processes of their
 * own.
 */
final class OwnRobots implements AutoCloseable {
  static final Path EXAMPLES = Path.of("../examples/drivers").toAbsolutePath().normalize();
  static final Path TRACK = EXAMPLES.resolve("track.txt");

  private final Path folder;
  private final int port;
  private final List<Child> children = new ArrayList<>();

  OwnRobots(Path folder) throws IOException {
    this.folder = folder;
    port = Programs.freePort();
    Files.copy(TRACK, folder.resolve("track.txt"));
  }

  static Outcome simulated(int robots) {
    return Scenario.on(Tracks.open(TRACK.toString())).robots(robots).simulate();
  }

  String broker() {
    return "tcp://127.0.0.1:" + port;
  }

  Child station(String options) throws IOException {
    return kept(
        Child.dispersion(
            folder, "run track.txt --json --go --listen %d %s".formatted(port, options)));
  }

  Child join(String name, String... options) throws IOException {
    List<String> words = new ArrayList<>(List.of("run", "--name", name, "--broker", broker()));
    words.addAll(List.of(options));
    return robotCommand(words);
  }

  /** Its standard output is joined to its errors, which a child's test reads. */
  Child robotCommand(List<String> words) throws IOException {
    List<String> command = new ArrayList<>(List.of("sh", "-c", "exec \"$@\" >&2", "-"));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(Child.QUICK_START.split(" ", -1)));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path") + File.pathSeparator + folder));
    command.add(DispersionRobot.class.getName());
    command.addAll(words);
    return kept(new Child(folder, command));
  }

  /** The command of the Python example, with that text of its source replaced. */
  String python(double moveSeconds, String... textAndReplacement) throws IOException {
    String source = Files.readString(EXAMPLES.resolve("robot.py"));
    for (int at = 0; at < textAndReplacement.length; at += 2) {
      assertThat(source).containsOnlyOnce(textAndReplacement[at]);
      source = source.replace(textAndReplacement[at], textAndReplacement[at + 1]);
    }
    Path script = Files.writeString(Files.createTempFile(folder, "robot", ".py"), source);
    return "'%s' %s track.txt %s"
        .formatted(Programs.require("python3"), script.getFileName(), moveSeconds);
  }

  /** Compiles the C example without a warning. */
  Path compile(String compiler, String... options) throws Exception {
    List<String> command = new ArrayList<>(List.of(Programs.require(compiler).toString()));
    command.addAll(List.of("-Wall", "-Wextra", "-Werror", "-Os", "-o", "firmware"));
    command.addAll(List.of(options));
    command.add(EXAMPLES.resolve("firmware.c").toString());
    Ended ended = kept(new Child(folder, command)).end();
    assertThat(ended.status()).as(ended.err()).isZero();
    return folder.resolve("firmware");
  }

  /** Starts a command that names its pseudo-terminal, and links that to the serial port. */
  Child plugIn(String command) throws IOException {
    Child board = kept(new Child(folder, List.of("sh", "-c", "exec " + command + " >&2")));
    String terminal = board.await("/dev/pts/").replaceFirst(".*(/dev/pts/\\d+).*", "$1");
    Files.createSymbolicLink(serialPort(), Path.of(terminal));
    return board;
  }

  void unplug(Child board) throws IOException {
    Files.delete(serialPort());
    board.kill();
  }

  Path serialPort() {
    return folder.resolve("ttyACM0");
  }

  Child kept(Child child) {
    children.add(child);
    return child;
  }

  @Override
  public void close() {
    children.forEach(Child::close);
  }
}
