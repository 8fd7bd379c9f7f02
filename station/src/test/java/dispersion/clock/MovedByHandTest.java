package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.atLeastOnce;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;

import dispersion.bench.Bench;
import dispersion.bench.EmulatedPi;
import dispersion.bench.Noise;
import dispersion.floor.Bays;
import dispersion.floor.Floor;
import dispersion.format.Tracks;
import dispersion.kit.Kit;
import dispersion.link.Body;
import dispersion.proto.Entry;
import dispersion.sim.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Pi's drivers on the bench, and a person who moves robots and puts them back. */
class MovedByHandTest {
  private static final Kit KIT = Kit.open("two-wheeler");

  private final Scenario scenario = Scenario.on(Tracks.open("path:3")).seed(1);

  @AutoClose
  private final BenchFleet run =
      new BenchFleet(
          scenario, Floor.fit(scenario.track(), Bays.exactly(4, 4, 4)), KIT, Noise.of("tags=20"));

  private final VirtualFleet fleet = run.fleet;
  private final Bench bench = run.bench;
  private final Map<String, EmulatedPi> robots = run.robots;

  @BeforeEach
  void start() {
    fleet.gate.pace(Duration.ofMillis(100));
    run.start();
  }

  private Seat seatAt(int node) {
    return fleet.runState.crowd(node).iterator().next();
  }

  private void carry(Seat seat, int node, int bay) {
    bench.carry(robots.get(seat.label()), node, bay);
  }

  private void pauseInRound(int round) {
    fleet.runToRound(round);
    fleet.clock.steer(OperatorGate::pause);
    fleet.network.runFor(2_000);
  }

  @Test
  void aSettledRobotThatIsCarriedOffIsNamedAndTheRunWaitsUntilItIsBack() {
    pauseInRound(3);
    Seat settled = seatAt(0);
    long steps = fleet.entries.stream().filter(Entry::hasStepped).count();

    carry(settled, 1, 3);
    fleet.clock.steer(OperatorGate::play);
    fleet.network.runFor(60_000);

    String advice =
        "has been moved to bay 3 of '1'. Put it back in bay %d of '0'".formatted(settled.bay);
    assertThat(fleet.notices.get(0)).contains("Robot '" + settled.label() + "' " + advice);
    assertThat(fleet.clock.overview().seats().get(settled.number).trouble().advice())
        .contains(advice);
    assertThat(fleet.entries.stream().filter(Entry::hasStepped)).hasSize((int) steps);

    carry(settled, 0, 3);
    run.assertFinishesRight();
    assertThat(settled.bay).as("any free bay will do").isEqualTo(3);
  }

  @Test
  void aRobotMovedInTheLastRoundIsNoSuccess() {
    fleet.runToRound((int) scenario.simulate().rounds());
    Seat seat =
        fleet.runState.seats().stream().filter(Seat::hasTerminated).findFirst().orElseThrow();

    carry(seat, (seat.node + 1) % 3, 3);

    assertThatThrownBy(fleet::finish).hasMessageContainingAll(seat.label(), "to be put back");
    assertThat(fleet.runState.isOver()).isTrue();
    assertThat(fleet.runState.outcome().dispersed()).isFalse();
    assertThat(fleet.runState.outcome().occupied()).hasSize(2);

    fleet.killClock();
    fleet.startClock();
    fleet.network.runFor(10_000);
    assertThat(fleet.clock.result()).as("nor after a resume").isNotDone();
    carry(seat, seat.node, seat.bay);
    run.assertFinishesRight();
  }

  @Test
  void aRobotThatIsLiftedOffItsTagIsNamed() {
    pauseInRound(3);
    Seat settled = seatAt(0);

    bench.lift(robots.get(settled.label()));
    fleet.network.runFor(5_000);

    assertThat(fleet.notices).singleElement().asString().contains(settled.label(), "reads no tag");
  }

  @Test
  void aRobotThatWaitsAtItsEntryBarIsReplacedOnlyOnceItIsOffTheLine() {
    pauseInRound(2);
    fleet.network.runUntil(() -> fleet.runState.traffic().isIdle());
    Seat seat =
        fleet.runState.seats().stream().filter(each -> each.endsAtBar).findFirst().orElseThrow();
    run.put("spare", seat.node, 3, seat.number);
    fleet.network.runFor(3_000);

    assertThatThrownBy(() -> fleet.clock.handOver(seat.number, "spare"))
        .hasMessageContaining("Take it off the floor first");

    bench.lift(robots.get(seat.label()));
    fleet.network.runFor(5_000);
    fleet.clock.handOver(seat.number, "spare");
    fleet.clock.steer(OperatorGate::play);
    run.assertFinishesRight();
  }

  @Test
  void tenMinutesOfFailingReadsRaisesNoAlarm() {
    pauseInRound(3);

    fleet.network.runFor(Duration.ofMinutes(10).toMillis());

    assertThat(fleet.notices).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aTerminatedRobotThatIsOffIsSwitchedOnOrVouchedFor(boolean switchedOn) {
    fleet.gate.attend();
    Predicate<Seat> isDone = seat -> seat.hasTerminated() && seat.isParked();
    fleet.network.runUntil(() -> fleet.runState.seats().stream().anyMatch(isDone));
    Seat seat = fleet.runState.seats().stream().filter(isDone).findFirst().orElseThrow();
    fleet.robots.get(seat.label()).kill();
    fleet.network.runUntil(() -> !fleet.clock.request().isEmpty());
    assertThat(fleet.clock.request()).contains(seat.label(), "its place is not confirmed");
    assertThat(fleet.runState.outcome().dispersed()).isFalse();

    if (switchedOn) {
      run.boot(seat.label());
    } else {
      fleet.clock.steer(OperatorGate::play);
    }

    run.assertFinishesRight();
    assertThat(fleet.runState.vouched()).isEqualTo(switchedOn ? List.of() : List.of(seat));
  }

  /** Sets a robot that has just been given the floor down off its route. */
  private Seat misleadAMover() {
    fleet.network.runUntil(() -> fleet.runState.movers().stream().anyMatch(Seat::mayDrive));
    Seat mover = fleet.runState.movers().stream().filter(Seat::mayDrive).findFirst().orElseThrow();
    carry(mover, 2, 3);
    return mover;
  }

  @Test
  void withAnOperatorAFaultPausesTheRunAndOneOrderGoesOn() {
    fleet.gate.attend();
    Seat mover = misleadAMover();
    fleet.network.runFor(2 * fleet.timeout.toMillis());

    assertThat(fleet.clock.mode()).isEqualTo(Overview.Mode.PAUSED);
    assertThat(fleet.notices).containsExactly(fleet.clock.request());
    assertThat(fleet.clock.request())
        .contains(
            "but it is at bay 3 of '2'", "Put the robot in bay %d of '0'".formatted(mover.bay));

    fleet.clock.steer(OperatorGate::play);
    fleet.network.runFor(10_000);
    assertThat(fleet.clock.mode()).as("it was not put back").isEqualTo(Overview.Mode.PAUSED);

    carry(mover, 0, mover.bay);
    fleet.network.impairment = new Network.Impairment(0.3, 0.3, 50, 2_000);
    fleet.clock.steer(OperatorGate::play);
    run.assertFinishesRight();
  }

  @Test
  void aFaultyRobotThatIsRebootedDoesNotDriveOffInSomebodysHands() {
    fleet.gate.attend();
    Seat mover = misleadAMover();
    fleet.network.runFor(2_000);
    assertThat(fleet.clock.mode()).isEqualTo(Overview.Mode.PAUSED);
    fleet.robots.get(mover.label()).kill();
    Body rebooted = mock(Body.class);

    fleet.boot(mover.label(), rebooted);
    fleet.network.runFor(10_000);

    verify(rebooted, atLeastOnce()).hold("the station has stopped the fleet");
    verify(rebooted, never()).release();
  }

  @Test
  void withoutAnOperatorAFaultFailsTheRun() {
    misleadAMover();

    assertThatThrownBy(fleet::finish).hasMessageContaining("but it is at bay 3 of '2'");
  }
}
