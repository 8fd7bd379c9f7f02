package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.Algorithms;
import dispersion.RunFailedException;
import dispersion.bench.EmulatedPi;
import dispersion.bench.FloorDamage;
import dispersion.bench.Noise;
import dispersion.floor.Bays;
import dispersion.floor.Floor;
import dispersion.floor.Junction;
import dispersion.format.Tracks;
import dispersion.kit.Kit;
import dispersion.link.Wire;
import dispersion.proto.Status;
import dispersion.sim.Scenario;
import dispersion.task.Bay;
import dispersion.task.Gathering;
import dispersion.task.Homes;
import dispersion.track.Point;
import dispersion.traffic.Layout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The robots drive home, with the Pi's drivers on the harsh bench, in virtual time. */
class GatheringTest {
  private static final Scenario SQUARE = Scenario.on(Tracks.open("grid:2x2")).robots(3).seed(1);

  private static BenchFleet harsh(Scenario scenario, Floor floor, String kit) {
    return new BenchFleet(scenario, floor, Kit.open(kit), Noise.of(BenchFleet.HARSH));
  }

  /** Three robots a, b and c in bay 0 of the junctions 1, 2 and 3. Each junction has three bays. */
  private static BenchFleet dispersed() {
    BenchFleet run =
        harsh(SQUARE, Floor.fit(SQUARE.track(), Bays.exactly(3, 3, 3, 3)), "two-wheeler");
    run.put("a", 1, 0, 0);
    run.put("b", 2, 0, 1);
    run.put("c", 3, 0, 2);
    return run;
  }

  private static Gathering toRoot(int robots, String... spares) {
    return new Gathering(Homes.anyOf(Collections.nCopies(robots, 0), Set.of(spares)));
  }

  private static void assertGathered(
      BenchFleet run, TaskRun task, Gathering gathering, int robots) {
    assertThat(run.bench.collisions()).as("collisions").isZero();
    assertThat(gathering.parked().values())
        .hasSize(robots)
        .doesNotHaveDuplicates()
        .allMatch(bay -> bay.node() == 0);
    gathering.parked().forEach(task::assertParked);
  }

  /** Runs until c is on its first edge. */
  private static void runUntilOnEdge(BenchFleet run, TaskRun task) {
    run.fleet.network.runUntil(
        () -> task.clock.orders().containsKey("c") && task.clock.orders().get("c").reached() >= 3);
  }

  @Test
  void nothingMovesBeforeTheStartOrUnderAnEmergencyStop() {
    try (BenchFleet run = dispersed()) {
      Gathering gathering = toRoot(3);
      TaskRun task = new TaskRun(run, gathering);
      run.fleet.network.runFor(400_000);
      assertThat(task.clock.mode()).isEqualTo(Overview.Mode.READY);
      assertThat(task.seconds()).isZero();

      runUntilOnEdge(run, task.go());
      task.clock.steer(OperatorGate::halt);
      run.fleet.network.runFor(500);
      List<Point> stopped = places(run);
      run.fleet.network.runFor(5_000);
      assertStill(run, stopped);
      assertGathered(run, task.go().finish(), gathering, 3);
    }
  }

  private static List<Point> places(BenchFleet run) {
    return run.bench.robots().stream().map(pi -> pi.pose().at()).toList();
  }

  private static void assertStill(BenchFleet run, List<Point> before) {
    for (int robot = 0; robot < before.size(); robot++) {
      assertThat(places(run).get(robot).minus(before.get(robot)).length()).isLessThan(0.005);
    }
  }

  @Test
  @Tag("slow")
  void sparesAndRobotsAtHomeStayWhereTheyAre() {
    try (BenchFleet run = dispersed()) {
      run.put("home", 0, 0, 0);
      Gathering gathering = toRoot(3, "b");
      TaskRun task = new TaskRun(run, gathering).go().finish();
      assertGathered(run, task, gathering, 3);
      assertThat(gathering.driven()).isEqualTo(2);
      task.assertParked("home", new Bay(0, 0));
      task.assertParked("b", new Bay(2, 0));
    }
  }

  @Test
  void moreRobotsThanBaysAreRefusedBeforeAnythingMoves() {
    try (BenchFleet run = dispersed()) {
      run.put("d", 3, 1, 0);
      TaskRun task = new TaskRun(run, toRoot(3)).go();
      assertThatThrownBy(task::finish)
          .hasMessageContaining("4 robots are to gather at '0_0', which has 3 bays");
      assertThat(task.seconds()).isZero();
    }
  }

  @Test
  @Tag("slow")
  void aRobotThatDoesNotAnswerIsWaitedFor() {
    try (BenchFleet run = dispersed()) {
      run.switchOff("b");
      TaskRun task = new TaskRun(run, new Gathering(Homes.of(Map.of("a", 0, "b", 0)))).go();
      assertThatThrownBy(task::finish)
          .hasMessageContaining("Waiting for 'b', which cannot be heard");
      assertThat(task.seconds()).isZero();
    }
  }

  @Test
  void aReleasedRobotIsNamedAfterTheOthersHaveDrivenHome() {
    try (BenchFleet run = dispersed()) {
      run.fleet.robots.get("c").outgoing =
          (topic, payload) -> {
            Status.Builder status = Wire.parse(Status.parser(), payload).toBuilder();
            if (status.hasHello()) {
              status.setHello(status.getHello().toBuilder().clearTakesRoutes());
            }
            return status.build().toByteArray();
          };
      TaskRun task = new TaskRun(run, toRoot(3)).go();
      assertThatThrownBy(task::finish)
          .hasMessageContaining("Robot 'c' is in bay 0 of '1_1'. It has too old a release")
          .hasMessageContaining("Put the robot in bay 2 of '0_0'");
      task.assertParked("c", new Bay(3, 0));
      task.assertParked("a", new Bay(0, 0));
    }
  }

  @Test
  @Tag("slow")
  void robotsInEachOthersOnlyBaysChangePlaces() {
    Scenario scenario = Scenario.on(Tracks.open("path:3"));
    try (BenchFleet run =
        harsh(scenario, Floor.fit(scenario.track(), Bays.exactly(1, 1, 1)), "two-wheeler")) {
      run.put("a", 0, 0, 0);
      run.put("b", 1, 0, 1);
      TaskRun task =
          new TaskRun(run, new Gathering(Homes.of(Map.of("a", 1, "b", 0)))).go().finish();
      task.assertParked("a", new Bay(1, 0));
      task.assertParked("b", new Bay(0, 0));
      assertThat(run.bench.collisions()).isZero();
    }
  }

  @Test
  @Tag("slow")
  void aSilentRobotKeepsItsPlaceAndFindsItAgainAfterAReboot() {
    try (BenchFleet run = dispersed()) {
      Gathering gathering = toRoot(3);
      TaskRun task = new TaskRun(run, gathering).go();
      runUntilOnEdge(run, task);
      run.fleet.network.runFor(500);
      run.switchOff("c");
      run.fleet.network.runFor(60_000);
      assertThat(task.notices)
          .anyMatch(notice -> notice.startsWith("Robot 'c' cannot be heard. It keeps its place"));
      run.boot("c");
      assertGathered(run, task.finish(), gathering, 3);
    }
  }

  @Test
  @Tag("slow")
  void aRobotThatLosesTheLineIsPutHomeByTheOperator() {
    try (BenchFleet run = dispersed()) {
      List<Junction> junctions = run.bench.floor().junctions();
      new FloorDamage(run.bench)
          .cut(junctions.get(0).centre().plus(junctions.get(2).centre()).times(0.5), 0.15);
      Gathering gathering = toRoot(3);
      TaskRun task = new TaskRun(run, gathering).attended().go().finish();
      assertThat(task.requests.get(0))
          .contains(
              "Robot 'b' has stopped on its way from '0_1' to '0_0'. It lost the line",
              "Put the robot in bay");
      assertGathered(run, task, gathering, 3);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("slow")
  void aLowBatteryIsNotDrivenOn(boolean onTheWay) {
    Scenario scenario = Scenario.on(Tracks.open("path:6"));
    try (BenchFleet run =
        harsh(
            scenario,
            Floor.fit(scenario.track(), Bays.exactly(2, 1, 1, 1, 1, 1)),
            "freenove-4wd")) {
      run.put("a", 1, 0, 0);
      EmulatedPi low = run.put("c", 5, 0, 1);
      Gathering gathering = toRoot(2);
      TaskRun task = new TaskRun(run, gathering).attended();
      if (onTheWay) {
        runUntilOnEdge(run, task.go());
      }
      run.bench.charge(low, 0.76);
      run.fleet.network.runFor(30_000);
      if (!onTheWay) {
        task.go();
      }
      run.fleet.network.runUntil(
          () -> task.clock.result().isDone() || !task.clock.request().isEmpty());
      assertThat(task.clock.request())
          .contains(
              "Robot 'c'", onTheWay ? "has stopped at" : "is in bay 0 of '5'", "too low a battery");
      assertGathered(run, task.finish(), gathering, 2);
    }
  }

  @Test
  @Tag("slow")
  void theyGatherOverANetworkThatLosesAndRepeatsMessages() {
    try (BenchFleet run = dispersed()) {
      run.fleet.network.impairment = new Network.Impairment(0.2, 0.2, 100, 1_500);
      Gathering gathering = toRoot(3);
      assertGathered(run, new TaskRun(run, gathering).go().finish(), gathering, 3);
    }
  }

  /** docs/contributing.md gives the command that runs this with more seeds. */
  @ParameterizedTest
  @CsvSource({
    "grid:3x2, 6, dfs, 2",
    "grid:3x3, 9, flow, 2",
    "grid:3x2, 6, flow, 1",
    "../examples/lab.dot, 8, flow, 2"
  })
  @Tag("slow")
  void theyGatherAfterARunAndAfterOneThatBrokeOff(
      String track, int robots, String algorithm, int version) {
    Assumptions.assumeTrue((track + "," + algorithm).contains(System.getProperty("track", "")));
    Scenario plain =
        Scenario.on(Tracks.open(track)).robots(robots).algorithm(Algorithms.named(algorithm));
    Floor floor =
        plain.track().has("dock")
            ? Floor.plan(plain.track(), Bays.of(plain), 1, version)
            : Floor.fit(plain.track(), Bays.of(plain), version);
    LongSummaryStatistics whole = new LongSummaryStatistics();
    LongSummaryStatistics brokenOff = new LongSummaryStatistics();
    List<String> hands = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    int first = Integer.getInteger("seed", 1);
    for (int seed = first; seed < first + Integer.getInteger("seeds", 1); seed++) {
      try (BenchFleet run = harsh(plain.seed(seed), floor, Kit.BUILT_IN.get(seed % 2))) {
        if (version == 1) {
          run.fleet.layout = Layout.withoutSheet(plain.track());
        }
        long runMillis = 100_000;
        if (!Boolean.getBoolean("brokenOffOnly")) {
          run.start().assertFinishesRight();
          runMillis = run.bench.floorTime().toMillis();
          Gathering gathering = toRoot(robots);
          TaskRun task = new TaskRun(run, gathering).go().finish();
          assertGathered(run, task, gathering, robots);
          whole.accept(task.seconds());
          run.fleet.entries.clear();
          run.fleet.startClock();
        } else {
          run.start();
        }
        run.fleet.network.runFor(3_000 + new SplittableRandom(seed).nextLong(runMillis * 9 / 10));
        run.fleet.station.kill();
        run.fleet.network.runFor(5_000);
        Gathering gathering = toRoot(robots);
        TaskRun task = new TaskRun(run, gathering).attended().go().finish();
        assertGathered(run, task, gathering, robots);
        brokenOff.accept(task.seconds());
        for (String request : task.requests) {
          hands.add("seed " + seed + ": " + request);
        }
      } catch (RunFailedException | AssertionError e) {
        failures.add("seed " + seed + ": " + e.getMessage().strip());
      }
    }
    System.out.printf(
        "%s, %s, floor %d: %d after a run in %d to %d s; %d after a break in %d to %d s; hands"
            + " %s%n",
        track,
        algorithm,
        version,
        whole.getCount(),
        whole.getMin(),
        whole.getMax(),
        brokenOff.getCount(),
        brokenOff.getMin(),
        brokenOff.getMax(),
        hands);
    assertThat(failures).isEmpty();
  }
}
