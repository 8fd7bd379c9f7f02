package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.bench.EmulatedPi;
import dispersion.bench.Noise;
import dispersion.bench.Pose;
import dispersion.floor.Bays;
import dispersion.floor.Floor;
import dispersion.format.Tracks;
import dispersion.kit.Kit;
import dispersion.sim.Scenario;
import dispersion.traffic.Layout;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Faults on the harsh bench, each at a seeded moment at which several robots are driving. */
@ParameterizedClass
@MethodSource("seeds")
class FloorFaultsTest {
  private static final Scenario SCENARIO = Scenario.on(Tracks.open("grid:2x2"));

  /** The first two rounds, in which a group moves, take longer than this. */
  private static final int LATEST_MILLIS = 35_000;

  @Parameter int seed;
  @AutoClose BenchFleet run;
  private VirtualFleet fleet;
  private String victim;

  static IntStream seeds() {
    int first = Integer.getInteger("seed", 1);
    return IntStream.range(first, first + Integer.getInteger("seeds", 1));
  }

  @BeforeEach
  void playUntilSeveralDrive() {
    Kit kit = Kit.open(Kit.BUILT_IN.get(seed % 2));
    // Every third seed has a floor of version 1, with its sidings, and no sheet.
    Floor floor = Floor.fit(SCENARIO.track(), Bays.of(SCENARIO), seed % 3 == 0 ? 1 : 2);
    run = new BenchFleet(SCENARIO.seed(seed), floor, kit, Noise.of(BenchFleet.HARSH));
    fleet = run.fleet;
    if (floor.version() == 1) {
      fleet.layout = Layout.withoutSheet(SCENARIO.track());
    }
    run.start();
    SplittableRandom random = new SplittableRandom(seed);
    fleet.network.runFor(random.nextInt(LATEST_MILLIS));
    fleet.network.runUntil(() -> run.driving().size() > 1);
    victim = run.driving().get(random.nextInt(run.driving().size()));
  }

  private Seat victimsSeat() {
    return fleet.runState.seats().stream()
        .filter(seat -> seat.label().equals(victim))
        .findAny()
        .orElseThrow();
  }

  private List<Pose> poses() {
    return run.bench.robots().stream().map(EmulatedPi::pose).toList();
  }

  @Test
  void aRobotThatRebootsFindsItsWayWhileTheOthersWait() {
    run.switchOff(victim);
    fleet.network.runFor(20_000);
    run.boot(victim);

    run.assertFinishesRight();
  }

  @Test
  void allRobotsRebootAndTheStationToo() {
    fleet.killClock();
    run.robots.keySet().forEach(run::switchOff);
    fleet.network.runFor(5_000);
    run.robots.keySet().forEach(run::boot);
    fleet.startClock();

    run.assertFinishesRight();
  }

  @Test
  void aSilentRobotKeepsItsPlacesUntilASpareIsPutDown() {
    run.switchOff(victim);
    fleet.network.runFor(40_000);
    assertThat(run.driving()).isEmpty();
    assertThat(fleet.notices)
        .as("nobody has had to stop for it")
        .noneMatch(notice -> notice.contains("in its way"));

    Seat seat = victimsSeat();
    run.bench.lift(run.robots.remove(victim));
    run.put("spare", seat.node, seat.bay, seat.number);

    run.assertFinishesRight();
  }

  @Test
  void anEmergencyStopHoldsAllOfThemThroughAResume() {
    fleet.clock.steer(OperatorGate::halt);
    fleet.network.runFor(1_000);
    List<Pose> stopped = poses();

    fleet.killClock();
    fleet.network.runFor(5_000);
    fleet.gate = new OperatorGate(Duration.ZERO, fleet.runState.controls());
    fleet.startClock();
    fleet.network.runFor(10_000);
    for (int robot = 0; robot < stopped.size(); robot++) {
      assertThat(poses().get(robot).at().minus(stopped.get(robot).at()).length()).isLessThan(0.002);
    }

    fleet.clock.steer(OperatorGate::play);
    run.assertFinishesRight();
  }

  @Test
  void aStormOnTheNetworkOnlyDelaysThem() {
    fleet.network.impairment = new Network.Impairment(0.2, 0.3, 200, 4_000);
    fleet.network.restartBroker(4_000);

    run.assertFinishesRight();
  }
}
