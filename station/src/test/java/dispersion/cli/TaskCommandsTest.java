package dispersion.cli;

import static dispersion.cli.InProcess.dispersion;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dispersion.bench.Bench;
import dispersion.bench.EmulatedPi;
import dispersion.bench.FloorDamage;
import dispersion.bench.Noise;
import dispersion.broker.EmbeddedBroker;
import dispersion.fleet.RobotHost;
import dispersion.floor.Floor;
import dispersion.kit.Kit;
import dispersion.link.RobotLink;
import dispersion.link.Topics;
import dispersion.pilot.Pi4jHardware;
import dispersion.rig.Child;
import dispersion.rig.Ended;
import dispersion.sheet.Sheets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code gather} and {@code survey}, over a real broker. */
class TaskCommandsTest {
  @TempDir Path folder;

  private Path sheet(String track) {
    Path sheet = folder.resolve("floor.html");
    assertThat(dispersion("track " + track + " --sheet", sheet).status()).isZero();
    return sheet;
  }

  @Test
  @Tag("slow")
  void theBenchIsGathered() throws IOException {
    Ended ended = dispersion("gather --hardware emulated --json", sheet("grid:2x2"));

    assertThat(ended.status()).as(ended.err()).isZero();
    assertThat(ended.json().get("robots").findValuesAsText("node")).hasSize(4).containsOnly("0_0");
    assertThat(ended.json().get("gatherSeconds").asInt()).isPositive();
  }

  @Test
  @Tag("slow")
  void aSurveyOfASoundFloorExitsWithZero() {
    Ended ended = dispersion("survey --hardware emulated", sheet("path:2"));

    assertThat(ended.status()).as(ended.err()).isZero();
    assertThat(ended.out())
        .containsPattern("checked (\\d+) of \\1 tags and 1 of 1 edges, and found nothing wrong")
        .contains("bay 0 of '0'");
  }

  /** The robot is one from outside, as a real one is, and its floor lacks a tag. */
  @Test
  @Tag("slow")
  void aRobotFromOutsideWaitsForTheStartAndFindsAMissingTag() throws Exception {
    Path sheet = sheet("path:2");
    Floor floor = Sheets.read(sheet).floor();
    Kit kit = Kit.open("two-wheeler");
    ScheduledExecutorService time = Executors.newSingleThreadScheduledExecutor();
    try (EmbeddedBroker broker =
            new EmbeddedBroker(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), null, notice -> {});
        Bench bench = new Bench(floor, Noise.NONE, 1)) {
      new FloorDamage(bench).remove(floor.tags().get(0));
      EmulatedPi pi = bench.park(kit, 0, 0, () -> true);
      RobotHost.HostedRobot hostedRobot =
          new RobotHost.HostedRobot(
              "pi",
              new Pi4jHardware(pi, kit, notice -> {}),
              bench.motion(pi),
              new RobotLink.Listener() {});
      ScheduledFuture<?> passing =
          time.scheduleAtFixedRate(bench::advance, 0, 2, TimeUnit.MILLISECONDS);
      String where = " --fleet lab --broker " + broker.endpoint().url();
      try (RobotHost robotHost =
          new RobotHost(
              broker.endpoint(),
              List.of(hostedRobot),
              1,
              name -> new RobotLink.Identity(new Topics("lab"), name))) {
        robotHost.awaitListening();
        try (Child unstarted = Child.dispersion(folder, "survey " + sheet + where)) {
          unstarted.endInput();
          assertThat(unstarted.end().err()).contains("Real robots wait for a start");
        }
        assertThat(bench.floorTime()).isZero();

        Ended surveyed = dispersion("survey --go --json" + where, sheet);
        assertThat(surveyed.status()).as(surveyed.err()).isOne();
        assertThat(new ObjectMapper().readTree(surveyed.out()).get("findings"))
            .singleElement()
            .asString()
            .contains("missing-tag", "0, port 0", "[1]");

        Ended gathered = dispersion("gather --go --robots 1 --root 1" + where, sheet);
        assertThat(gathered.out()).as(gathered.err()).isEmpty();
        assertThat(gathered.err())
            .contains("Robot 'pi' has stopped on its way from '0' to '1'. It cannot read");
      } finally {
        passing.cancel(false);
      }
    } finally {
      time.shutdownNow();
    }
  }

  @Test
  void whatCannotBeDoneIsRefusedBeforeABrokerStarts() {
    Path sheet = sheet("grid:2x2");

    assertRefused(dispersion("gather grid:2x2"), "is no build sheet");
    assertRefused(
        dispersion("gather --robots 5", sheet),
        "5 robots cannot gather at '0_0', which has 4 bays");
    assertRefused(dispersion("gather --robots 0", sheet), "--robots takes 1 to");
    assertRefused(dispersion("survey --root nowhere", sheet), "nowhere");
    assertRefused(dispersion("survey --kit two-wheeler", sheet), "Add --hardware emulated");
  }

  private static void assertRefused(Ended ended, String words) {
    assertThat(ended.status()).isEqualTo(2);
    assertThat(ended.err()).contains(words);
  }
}
