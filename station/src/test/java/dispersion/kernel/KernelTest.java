package dispersion.kernel;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dispersion.bench.WiredRobot;
import dispersion.cli.InProcess;
import dispersion.rig.Child;
import dispersion.rig.ControlPanel;
import dispersion.sheet.Sheets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * A machine with a robot on a floor of one long edge, and a fleet for it. The tests of a class are
 * steps in that machine's life, so the rest are skipped once one has failed.
 */
@Tag("kernel")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class KernelTest {
  static final String UNIT = "dispersion-robot";
  static final String INSTALL_BUNDLE =
      "install -m 600 /mnt/robot.bundle /etc/dispersion/robot.bundle";

  private static final String TRACK = "graph { a [pos=\"0,0!\"]; b [pos=\"5,0!\"]; a -- b }";
  private static final Duration STATION_LIFE = Duration.ofMinutes(30);

  final Path folder = Path.of("target/kernel", getClass().getSimpleName()).toAbsolutePath();
  final Path sheet = folder.resolve("share/floor.html");
  final String board;
  final String kit;
  WiredRobot robot;
  VirtualPi pi;
  Child station;
  private boolean failed;

  @RegisterExtension
  final AfterTestExecutionCallback noteFailure =
      test -> failed |= test.getExecutionException().isPresent();

  KernelTest(String board, String kit) {
    this.board = board;
    this.kit = kit;
  }

  @BeforeAll
  void build() throws Exception {
    Files.createDirectories(sheet.getParent());
    Path track = Files.writeString(folder.resolve("edge.dot"), TRACK);
    InProcess.dispersion("track --algorithm flow", track, "--sheet", sheet);
    InProcess.dispersion(
        "provision --robots 1 --host station.test,localhost --out", folder.resolve("fleet"));
    Files.copy(folder.resolve("fleet/robots/robot-1.bundle"), sheet.resolveSibling("robot.bundle"));
    robot = new WiredRobot(kit, Sheets.read(sheet).floor());
    pi = new VirtualPi(folder, board, robot);
  }

  @BeforeEach
  void skipAfterAFailure() {
    assumeFalse(failed, "an earlier step has failed");
  }

  /** Starts a run of the real robot and a simulated one, which waits for its page's start. */
  ControlPanel startStation() throws IOException {
    String words =
        "run share/floor.html --algorithm flow --external 1 --seed 1 --watch --pace 0 --json"
            + " --record run.dlog --credentials fleet/station.bundle --listen 127.0.0.1:8883";
    station = Child.dispersion(folder, words, STATION_LIFE);
    return new ControlPanel(station.await("Watch at"));
  }

  /** A property of the robot's service. */
  String show(String property) throws Exception {
    return pi.run("systemctl show --value --property %s %s".formatted(property, UNIT));
  }

  /** Prints a figure in the test's output. */
  void report(String what, String figure) {
    System.out.printf("%s on %s: %s: %s%n", kit, board, what, figure);
  }

  @AfterAll
  void switchOff() throws IOException {
    if (station != null) {
      station.close();
    }
    pi.close();
    robot.close();
    Files.delete(folder.resolve("root.img"));
  }
}
