package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dispersion.bench.EmulatedPi;
import dispersion.bench.Noise;
import dispersion.floor.Bays;
import dispersion.floor.Floor;
import dispersion.floor.Tape;
import dispersion.format.Tracks;
import dispersion.kit.Kit;
import dispersion.proto.Entry;
import dispersion.proto.Incident;
import dispersion.sim.Scenario;
import dispersion.task.Gathering;
import dispersion.task.Homes;
import dispersion.track.Point;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What the operator is shown of robots on the bench, in virtual time. */
class TroubleTest {
  private final Scenario scenario = Scenario.on(Tracks.open("path:3")).seed(1);

  @AutoClose
  private final BenchFleet floor =
      new BenchFleet(
              scenario,
              Floor.fit(scenario.track(), Bays.of(scenario)),
              Kit.open("freenove-4wd"),
              Noise.of(BenchFleet.HARSH))
          .start();

  private final VirtualFleet fleet = floor.fleet;

  private Stream<Trouble> troubles() {
    return fleet.clock.overview().seats().stream()
        .map(Overview.SeatStatus::trouble)
        .filter(Objects::nonNull);
  }

  private List<Trouble.Kind> kinds() {
    return troubles().map(Trouble::kind).toList();
  }

  private String awaitDriver() {
    fleet.network.runUntil(() -> !floor.driving().isEmpty());
    return floor.driving().get(0);
  }

  @Test
  void aHealthyRunHasNoneAndEachRobotIsOnTheWayThatIsKeptForIt() {
    int waysSeen = 0;
    while (!fleet.clock.result().isDone()) {
      fleet.network.runFor(200);
      assertThat(troubles()).isEmpty();
      assertThat(fleet.clock.overview().detail()).isEmpty();
      for (Overview.SeatStatus status : fleet.clock.overview().seats()) {
        if (status.position() != null) {
          List<Point> way = status.position().way();
          assertThat(distance(floor.robots.get(status.name()).pose().at(), way)).isLessThan(0.2);
          waysSeen += way.size() > 1 ? 1 : 0;
        }
      }
    }
    assertThat(waysSeen).isGreaterThan(100);
  }

  private static double distance(Point robot, List<Point> way) {
    double least = robot.minus(way.get(0)).length();
    for (int corner = 1; corner < way.size(); corner++) {
      if (!way.get(corner - 1).equals(way.get(corner))) {
        least = Math.min(least, new Tape(way.get(corner - 1), way.get(corner)).distance(robot));
      }
    }
    return least;
  }

  @Test
  void aRobotThatFallsSilentIsMarkedWithinFourSecondsAndTheLogKeepsIt() {
    String name = awaitDriver();
    // No last will comes, as none does at a power cut.
    fleet.network.allowed = topic -> !topic.equals(VirtualFleet.TOPICS.status(name));

    fleet.network.runFor(3_500);
    assertThat(kinds()).containsExactly(Trouble.Kind.LOST);

    fleet.network.runFor(3_000);
    fleet.network.allowed = topic -> true;
    fleet.network.runFor(2_000);
    assertThat(kinds()).isEmpty();
    assertThat(
            fleet.entries.stream()
                .filter(Entry::hasIncident)
                .map(entry -> entry.getIncident().getKind()))
        .containsExactly(Incident.Kind.LOST, Incident.Kind.BACK);
  }

  @Test
  void aRobotThatGetsNoOrdersIsOverdueUntilTheOperatorGoesOn() {
    String name = awaitDriver();
    fleet.network.allowed = topic -> !topic.equals(VirtualFleet.TOPICS.command(name));

    fleet.network.runUntil(() -> kinds().equals(List.of(Trouble.Kind.OVERDUE)));
    assertThat(troubles().findFirst().orElseThrow().advice()).contains(name, "no progress for 1");

    fleet.clock.recheck();
    assertThat(kinds()).isEmpty();
  }

  @Test
  void aLongEmergencyStopMakesNobodyHeldOrOverdue() {
    awaitDriver();
    fleet.clock.steer(OperatorGate::halt);
    fleet.network.runFor(40_000);
    assertThat(kinds()).isEmpty();

    fleet.clock.steer(OperatorGate::play);
    for (int look = 0; look < 100; look++) {
      fleet.network.runFor(100);
      assertThat(kinds()).isEmpty();
    }
  }

  @Test
  void aRobotWhoseBayIsBlockedIsHeldUntilTheObstacleIsGone() {
    EmulatedPi box = floor.bench.park(Kit.open("freenove-4wd"), 1, 0, () -> false);

    fleet.network.runUntil(() -> !kinds().isEmpty());
    assertThat(kinds()).containsExactly(Trouble.Kind.HELD);

    floor.bench.lift(box);
    fleet.network.runFor(4_000);
    assertThat(kinds()).isEmpty();
  }

  @Test
  void aRobotThatIsLostOnItsWayHomeIsMarkedToo() {
    fleet.finish();
    fleet.network.runUntil(() -> fleet.clock.ended().isDone());
    fleet.station.kill();
    TaskRun home = new TaskRun(floor, new Gathering(Homes.anyOf(List.of(0, 0, 0), Set.of()))).go();
    Supplier<List<Overview.SeatStatus>> troubled =
        () ->
            home.clock.overview(fleet.clock.overview()).seats().stream()
                .filter(seat -> seat.trouble() != null)
                .toList();
    String name = awaitDriver();
    assertThat(troubled.get()).isEmpty();

    floor.switchOff(name);
    fleet.network.runFor(3_500);

    assertThat(troubled.get())
        .extracting(Overview.SeatStatus::name, seat -> seat.trouble().kind())
        .containsExactly(tuple(name, Trouble.Kind.LOST));
  }
}
