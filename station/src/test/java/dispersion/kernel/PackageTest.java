package dispersion.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The package from the release to its purge, and the service on a robot that is not in order. */
class PackageTest extends KernelTest {
  private static final String PROFILE = "/etc/dispersion/kit.conf";
  private static final String LISTENING = "is listening for the fleet";
  private static final String START = "systemctl start " + UNIT;
  private static final String STOP = "systemctl stop " + UNIT;
  private static final Duration WATCHED = Duration.ofSeconds(12);

  PackageTest() {
    super("zero-2-w", "freenove-4wd");
  }

  @Test
  @Order(1)
  void anUpgradeFromTheReleaseKeepsItsConfigurationAndJoins() throws Exception {
    pi.boot(VirtualPi.Clock.HOST);
    pi.run("dpkg --install /mnt/released.deb");
    pi.run("sed -i 's/^drive.speed = .*/drive.speed = 0.21/' " + PROFILE);
    pi.run("echo '# Ours' >> /etc/default/dispersion-robot && " + INSTALL_BUNDLE);
    String sums = "sha256sum " + PROFILE + " /etc/dispersion/robot.bundle /etc/default/" + UNIT;
    String before = pi.run(sums);
    robot.putInFirstBay();
    startStation();
    Journal journal = pi.journal();

    pi.run("dpkg --force-confold --install /mnt/robot.deb");

    assertThat(pi.run(sums)).isEqualTo(before);
    journal.await("Admitted to a run.");
  }

  @Test
  @Order(2)
  void aBrokenProfileIsNamedOnceAndTheServiceStaysStopped() throws Exception {
    pi.run("%s && cp %s /root && echo 'drive.sped = 1' >> %s".formatted(STOP, PROFILE, PROFILE));
    Journal journal = pi.journal();

    pi.run(START);

    assertThat(journal.await("drive.sped")).contains(PROFILE);
    pi.letPass(Duration.ofSeconds(6));
    assertThat(show("SubState")).isEqualTo("failed");
    assertThat(show("NRestarts")).isEqualTo("0");
    pi.run("cp /root/kit.conf " + PROFILE);
  }

  @Test
  @Order(3)
  void aMotorBoardThatIsOffIsNamedOnceAndAwaited() throws Exception {
    robot.switchMotorBoard(false);
    // This and the next two steps face one start of the program with three troubles in a row.
    pi.run("date --set '1970-01-01 12:00'");
    Journal journal = pi.journal();

    pi.run(START);

    journal.await("Check the motor board's switch and battery.");
    assertWaitsQuietly("with the motor board off");
  }

  @Test
  @Order(4)
  void aMissingOverlayIsNamedWithItsLine() throws Exception {
    Journal journal = pi.journal();

    pi.run("echo soc:spi1 > /sys/bus/platform/drivers/bench-spi/unbind");
    robot.switchMotorBoard(true);

    journal.await("Add 'dtoverlay=spi1-1cs' to /boot/firmware/config.txt");
    assertWaitsQuietly("with an overlay missing");
  }

  @Test
  @Order(5)
  void aClockAt1970IsNamedAndTheRobotJoinsOnceItIsRight() throws Exception {
    Journal journal = pi.journal();

    pi.run("echo soc:spi1 > /sys/bus/platform/drivers/bench-spi/bind");

    assertThat(journal.await("1970-01-01")).contains("set the date");
    assertWaitsQuietly("with its clock at 1970");
    pi.run("date --set @" + Instant.now().getEpochSecond());
    journal.await(LISTENING);
    journal.await("Admitted to a run.");
    assertThat(show("NRestarts")).isEqualTo("0");
  }

  @Test
  @Order(6)
  void aPurgeLeavesNoProcessFileOrKey() throws Exception {
    pi.run("dpkg --purge dispersion-robot");

    assertThat(pi.run("ps -e -o comm")).doesNotContain("java");
    assertThat(pi.run("find /etc /usr /run -xdev -path '*dispersion*'")).isEmpty();
  }

  private void assertWaitsQuietly(String trouble) throws Exception {
    pi.letPass(Duration.ofSeconds(3));
    Journal journal = pi.journal();
    String holdings = "ls /proc/%1$s/task /proc/%1$s/fd | wc -l".formatted(show("MainPID"));
    int held = Integer.parseInt(pi.run(holdings));
    long usedNanos = Long.parseLong(show("CPUUsageNSec"));
    Duration began = robot.now();

    pi.letPass(WATCHED);

    usedNanos = Long.parseLong(show("CPUUsageNSec")) - usedNanos;
    double share = usedNanos / (double) robot.now().minus(began).toNanos();
    report("processor time " + trouble, "%.0f%%".formatted(100 * share));
    assertThat(share).isLessThan(0.7);
    assertThat(Integer.parseInt(pi.run(holdings))).as("threads and files").isLessThan(held + 25);
    assertThat(journal.lines()).isEmpty();
    assertThat(show("NRestarts")).isEqualTo("0");
  }
}
