package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.atLeastOnce;
import static org.mockito.Mockito.clearInvocations;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;

import dispersion.Algorithms;
import dispersion.RunFailedException;
import dispersion.bench.Noise;
import dispersion.floor.Bays;
import dispersion.floor.Floor;
import dispersion.format.Tracks;
import dispersion.kit.Kit;
import dispersion.kit.Profile;
import dispersion.link.Body;
import dispersion.link.Bus;
import dispersion.marker.Marker;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import dispersion.traffic.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real clock and traffic control, with the Pi's drivers on the bench. */
class FloorRunTest {
  private static final Kit KIT = Kit.open("two-wheeler");

  private static BenchFleet quiet(Scenario scenario, Floor floor) {
    return new BenchFleet(scenario, floor, KIT, Noise.NONE);
  }

  private static Floor floor(Scenario scenario, int version) {
    Track track = scenario.track();
    boolean asDrawn = track.has("dock");
    return asDrawn
        ? Floor.plan(track, Bays.of(scenario), 1, version)
        : Floor.fit(track, Bays.of(scenario), version);
  }

  /** With -Dprofile=1, as the first release had it: with none of the keys of version 2. */
  private static Kit profile(String name) {
    String text = Profile.text(name);
    return Kit.parse(
        name,
        Integer.getInteger("profile", Profile.VERSION) == 1
            ? text.replace("version = 2", "version = 1")
                .replaceAll("(?m)^(steer|battery|reader\\.(pin|gain)|pca9685\\.servos).*", "")
            : text);
  }

  /** docs/contributing.md gives the command that runs this with more seeds and other noise. */
  @ParameterizedTest
  @CsvSource({
    "../examples/lab.dot, 8, dfs",
    "grid:3x2, 6, dfs",
    "grid:3x3, 9, flow",
    "grid:4x4, 16, flow"
  })
  @Tag("slow")
  void noisyRobotsDisperseWithoutACollision(String track, int robots, String algorithm) {
    Assumptions.assumeTrue(track.contains(System.getProperty("track", "")));
    Scenario scenario =
        Scenario.on(Tracks.open(track)).robots(robots).algorithm(Algorithms.named(algorithm));
    Floor floor = floor(scenario, Integer.getInteger("floor", Marker.VERSION));
    for (String percents : System.getProperty("noise", BenchFleet.HARSH).split("/", -1)) {
      for (String kit : Kit.BUILT_IN) {
        List<String> failures = new ArrayList<>();
        LongSummaryStatistics seconds = new LongSummaryStatistics();
        int first = Integer.getInteger("seed", 1);
        for (int seed = first; seed < first + Integer.getInteger("seeds", 1); seed++) {
          Noise noise = Noise.of(BenchFleet.HARSH + "," + percents);
          try (BenchFleet run = new BenchFleet(scenario.seed(seed), floor, profile(kit), noise)) {
            if (floor.version() == 1) {
              run.fleet.layout = Layout.withoutSheet(scenario.track());
            }
            run.start().assertFinishesRight();
            seconds.accept(run.bench.floorTime().toSeconds());
          } catch (RunFailedException | AssertionError e) {
            failures.add("seed " + seed + ": " + e.getMessage().strip());
          }
        }
        System.out.printf(
            "%s (%.1f m2), %s, %s: %d of %d, in %d to %d s%n",
            track,
            floor.extent().area(),
            kit,
            percents,
            seconds.getCount(),
            seconds.getCount() + failures.size(),
            seconds.getMin(),
            seconds.getMax());
        failures.stream().limit(5).forEach(System.out::println);
        if (System.getProperty("noise") == null) {
          assertThat(failures).isEmpty();
        }
      }
    }
  }

  /** In the bench's virtual time, at its usual noise. */
  @ParameterizedTest
  @CsvSource({"grid:3x2, dfs, 360, 14", "grid:3x3, flow, 210, 15"})
  void aSmallRunFitsALessonAndAClassroom(
      String track, String algorithm, int seconds, int squareMetres) {
    Scenario scenario =
        Scenario.on(Tracks.open(track)).algorithm(Algorithms.named(algorithm)).seed(1);
    Floor floor = floor(scenario, Marker.VERSION);
    try (BenchFleet run =
        new BenchFleet(scenario, floor, Kit.open("freenove-4wd"), Noise.of(Noise.USUAL))) {
      run.start().assertFinishesRight();

      assertThat(run.bench.floorTime().toSeconds()).isLessThan(seconds);
      assertThat(floor.extent().area()).isLessThan(squareMetres);
    }
  }

  @Test
  void aFloorOfVersionOneNeedsNoSheet() {
    Scenario scenario = Scenario.on(Tracks.open("grid:2x2")).seed(1);
    try (BenchFleet run =
        new BenchFleet(scenario, floor(scenario, 1), KIT, Noise.of(BenchFleet.HARSH))) {
      run.fleet.layout = Layout.withoutSheet(scenario.track());

      run.start().assertFinishesRight();
    }
  }

  @Test
  void aFloorOfVersionTwoIsNotDrivenWithoutItsSheet() {
    Scenario scenario = Scenario.on(Tracks.open("path:2"));
    try (BenchFleet run = quiet(scenario, floor(scenario, 2))) {
      run.fleet.layout = Layout.withoutSheet(scenario.track());

      run.start().fleet.network.runFor(3_000);

      assertThat(run.fleet.refusals.get("r0")).contains("needs its build sheet");
    }
  }

  @Test
  void aRobotThatTakesNoRoutesIsTurnedAwayFromAFloorOfVersionTwo() {
    Scenario scenario = Scenario.on(Tracks.open("path:2"));
    VirtualFleet fleet = new VirtualFleet(scenario, 1);
    fleet.layout = Layout.of(floor(scenario, 2));
    ScriptedRobots scriptedRobots = new ScriptedRobots(fleet);
    scriptedRobots.put("old", 0, 0, false);
    scriptedRobots.boot("old");
    fleet.startClock();

    fleet.network.runFor(3_000);

    assertThat(fleet.refusals.get("old")).contains("too old for this floor");
    assertThat(fleet.notices).singleElement().asString().contains("'old' is turned away");
  }

  @Test
  void realRobotsShareARunWithSimulatedOnes() {
    Scenario scenario = Scenario.on(Tracks.open("ring:6")).seed(1);
    try (BenchFleet run = quiet(scenario, floor(scenario, 2))) {
      run.put("r0", 0, 0, 0);
      run.put("r1", 0, 1, 1);
      IntStream.range(2, 6).forEach(robot -> run.fleet.boot("r" + robot));
      run.fleet.startClock();

      run.assertFinishesRight();
    }
  }

  @Test
  void aFloorThatDiffersFromTheFileStopsTheRunWithThePlaceNamed() {
    Scenario scenario = Scenario.on(Tracks.open("ring:4"));
    Track mirrored = scenario.track().withPorts(node -> List.of(1, 0));
    try (BenchFleet run = quiet(scenario, Floor.fit(mirrored, Bays.exactly(4, 4, 4, 4), 1))) {
      run.fleet.layout = Layout.withoutSheet(scenario.track());

      assertThatThrownBy(run.start().fleet::finish)
          .hasMessageContaining(
              "was to leave '0' by port 0 and enter '1' by port 0, but it is at port 0 of '3'");
    }
  }

  @Test
  void aRobotInTheWrongPlaceIsToldWhereToGo() {
    Scenario scenario = Scenario.on(Tracks.open("path:2"));
    try (BenchFleet run = quiet(scenario, floor(scenario, 2))) {
      run.put("astray", 1, 0, 0);
      run.fleet.startClock();

      run.fleet.network.runFor(1_000);

      assertThat(run.fleet.notices)
          .containsExactly("Robot 'astray' is at bay 0 of '1'. Put it in a free bay at '0'.");
    }
  }

  @Test
  void theLinkHoldsTheMotorsWithinOnePulseOfLosingItsBroker() {
    VirtualFleet fleet = new VirtualFleet(Scenario.on(Tracks.open("path:2")), 1);
    Body body = mock(Body.class);
    Network.Client robot = fleet.boot("r", body);
    fleet.startClock();
    fleet.network.runFor(2_000);
    clearInvocations(body);

    robot.dropConnection(10_000);
    fleet.network.runFor(Bus.PULSE_MILLIS + 1);

    verify(body, atLeastOnce()).hold("the link to the station is lost");
  }
}
