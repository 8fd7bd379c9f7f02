package dispersion.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.algorithm.flow.Flow;
import dispersion.cli.InProcess;
import dispersion.link.RobotLink;
import dispersion.rig.ControlPanel;
import dispersion.sheet.Sheets;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import java.time.Duration;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/**
 * One robot, from a fresh card through the workshop to the end of a run full of interruptions. Each
 * start of Java takes the host most of a minute, so the two kits share the workshop's other
 * commands.
 */
abstract class RobotLifeTest extends KernelTest {
  /** A robot that was not cut off would drive again within this time, had it stopped by chance. */
  private static final Duration WATCHED = Duration.ofMillis(1_500);

  private static final Duration PROMPTLY = Duration.ofMillis(200);

  private ControlPanel page;

  RobotLifeTest(String board, String kit) {
    super(board, kit);
  }

  @Test
  @Order(1)
  void thePackageInstalls() throws Exception {
    pi.boot(VirtualPi.Clock.INSTRUCTIONS);
    pi.run("dpkg --install /mnt/robot.deb");
    pi.run("cp /usr/share/dispersion-robot/kits/%s.conf /etc/dispersion/kit.conf".formatted(kit));

    assertThat(pi.run("stat --format %G /dev/hwrng")).isEqualTo("gpio");
    assertThat(show("UnitFileState")).isEqualTo("enabled");
  }

  @Test
  @Order(2)
  void theSelfTestPassesWithoutRoot() throws Exception {
    String said = pi.run("runuser -u pi -- dispersion-robot selftest --turn", robot.helper());

    assertThat(said.lines().filter(line -> line.matches("(ok|FAIL|skip) .*")))
        .hasSizeGreaterThanOrEqualTo(9)
        .allMatch(line -> line.startsWith("ok"));
  }

  @Test
  @Order(5)
  void theServiceJoinsOverTlsAndLosesAnElectionByItsHardwareCoin() throws Exception {
    page = startStation();
    robot.putInFirstBay();
    robot.flipOnlyTails();
    Journal journal = pi.journal();
    Duration started = pi.timeOf(INSTALL_BUNDLE + " && sync && systemctl start " + UNIT);
    journal.await("Admitted to a run.");
    report("from the service's start to joined", robot.now().minus(started).toMillis() + " ms");
    long before = robot.randomBytes();
    robot.takeLoopHertz();

    page.order("{'do': 'play'}");
    pi.await(robot::isCruising);

    assertThat(robot.randomBytes()).isGreaterThan(before);
    assertThat(journal.lines()).anyMatch(line -> line.contains("ssl://station.test"));
    assertThat(journal.lines()).noneMatch(line -> line.contains("random generator"));
    report("control loop", "%.0f Hz".formatted(robot.takeLoopHertz()));
  }

  @Test
  @Order(6)
  void theButtonCutsTheMotors() throws Exception {
    assertCut("the button", robot.pressButton(), PROMPTLY);
    robot.pressButton();
  }

  @Test
  @Order(7)
  void theEmergencyStopCutsTheMotors() throws Exception {
    pi.await(robot::isCruising);
    Duration pressed = robot.now();
    page.order("{'do': 'stop'}");

    // The station's part of this passes on the host, which may be busy.
    assertCut("the emergency stop", pressed, Duration.ofSeconds(1));
    String status = pi.run("cat /proc/%s/status".formatted(show("MainPID")));
    long kilobytes = Long.parseLong(status.replaceFirst("(?s).*VmHWM:\\s*(\\d+).*", "$1"));
    report("most resident memory", kilobytes / 1024 + " MB");
    assertThat(status).containsPattern("Seccomp:\\s*2").containsPattern("CapEff:\\s*0+\\n");
    page.order("{'do': 'play'}");
  }

  @Test
  @Order(8)
  void aLostLinkCutsTheMotors() throws Exception {
    pi.await(robot::isCruising);
    Duration lost = pi.timeOf("ip link set eth0 down");

    assertCut("a lost link", lost, PROMPTLY.plusMillis(RobotLink.SILENCE_MILLIS));
    pi.run("ip link set eth0 up");
  }

  @Test
  @Order(9)
  void aKillCutsTheMotors() throws Exception {
    String program = show("MainPID");
    pi.await(robot::isCruising);

    assertCut("SIGKILL", pi.timeOf("kill -KILL " + program), PROMPTLY);
  }

  @Test
  @Order(10)
  void aKillOfAllItsProcessesCutsTheMotors() throws Exception {
    String kill = "echo 1 > /sys/fs/cgroup/system.slice/%s.service/cgroup.kill".formatted(UNIT);
    pi.await(robot::isCruising);

    assertCut("SIGKILL to all its processes", pi.timeOf(kill), PROMPTLY);
  }

  @Test
  @Order(11)
  void stoppingTheServiceCutsTheMotors() throws Exception {
    pi.await(robot::isCruising);

    assertCut("systemctl stop", pi.timeOf("systemctl stop " + UNIT), PROMPTLY);
    assertThat(show("Result")).isEqualTo("success");
    pi.run("systemctl start " + UNIT);
  }

  @Test
  @Order(12)
  void afterAPowerCutInMidMoveItBootsRejoinsAndFinishesTheRun() throws Exception {
    pi.await(robot::isCruising);
    pi.cutPower();
    Journal journal = pi.journal();

    pi.boot(VirtualPi.Clock.INSTRUCTIONS);
    journal.await("Admitted to a run.");
    report("from power to joined", robot.now().toMillis() + " ms");
    journal.await("The run is done.");

    assertThat(robot.metresToBayAt(1)).isLessThan(0.025);
    assertThat(show("NRestarts")).isEqualTo("0");
    Track track = Sheets.read(sheet).floor().track();
    InProcess.dispersion("replay --json", folder.resolve("run.dlog"))
        .assertSameResultAs(Scenario.on(track).algorithm(new Flow()).seed(1).simulate());
  }

  private void assertCut(String cause, Duration at, Duration limit) throws Exception {
    Duration end = at.plus(limit).plus(WATCHED);
    pi.await(() -> robot.now().compareTo(end) > 0);
    Duration delay = robot.lastPowered().minus(at);

    report("motors off after " + cause, delay.toMillis() + " ms");
    assertThat(delay).isLessThan(limit);
    assertThat(robot.metresTo(1)).as("the way that it had yet to go").isGreaterThan(0.5);
  }
}
