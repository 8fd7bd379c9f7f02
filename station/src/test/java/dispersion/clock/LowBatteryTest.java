package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.when;

import dispersion.bench.Bench;
import dispersion.bench.EmulatedPi;
import dispersion.bench.Noise;
import dispersion.bench.Pose;
import dispersion.floor.Bays;
import dispersion.floor.Floor;
import dispersion.format.Tracks;
import dispersion.kit.Kit;
import dispersion.link.Body;
import dispersion.pilot.Pi4jHardware;
import dispersion.proto.Health;
import dispersion.sim.Scenario;
import dispersion.sim.SeededCoin;
import dispersion.sim.SimulatedBody;
import dispersion.track.Tokens;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Freenoves on the bench whose batteries run down, with the real clock, in virtual time. */
class LowBatteryTest {
  private static final Kit KIT = Kit.open("freenove-4wd");

  /** Of a full battery's 8.4 V, this leaves 6.7. */
  private static final double FLAT = 0.8;

  private final Scenario scenario = Scenario.on(Tracks.open("path:2")).seed(1);
  private final Map<String, EmulatedPi> robots = new HashMap<>();

  @AutoClose
  private final Bench bench =
      new Bench(Floor.fit(scenario.track(), Bays.exactly(4, 4)), Noise.of("tags=20,sag=0"), 1);

  private final VirtualFleet fleet = new VirtualFleet(scenario, 1).on(bench);

  private EmulatedPi put(String name, int node, int bay, int seat, double charge) {
    EmulatedPi pi = bench.park(KIT, node, bay, new SeededCoin(scenario.coinSeed(seat), 0));
    bench.charge(pi, charge);
    robots.put(name, pi);
    fleet.boot(name, new Pi4jHardware(pi, KIT, notice -> {}), bus -> bench.motion(pi));
    return pi;
  }

  private void start() {
    put("r0", 0, 0, 0, 1);
    put("r1", 0, 1, 1, 1);
    fleet.timeout = Duration.ofSeconds(100);
    fleet.gate.pace(Duration.ofMillis(100));
    fleet.startClock();
  }

  /** Runs a battery down five seconds into the run's first move, and returns that robot's seat. */
  private Seat strandTheFirstMover() {
    start();
    fleet.network.runUntil(() -> fleet.runState.movers().stream().anyMatch(Seat::mayDrive));
    Seat seat = fleet.runState.movers().stream().filter(Seat::mayDrive).findFirst().orElseThrow();
    EmulatedPi pi = robots.get(seat.label());
    long dueMillis = pi.time().millis() + 5_000;
    boolean[] drained = {false};
    pi.time()
        .every(
            1_000,
            () -> {
              if (!drained[0] && pi.time().millis() >= dueMillis) {
                drained[0] = true;
                bench.charge(pi, FLAT);
              }
            });
    fleet.network.runFor(40_000);
    return seat;
  }

  private void assertFinishesRight() {
    assertThat(Storm.essentials(fleet.finish())).isEqualTo(Storm.essentials(scenario.simulate()));
    assertThat(bench.collisions()).isZero();
  }

  @Test
  void aLowRobotFinishesItsMoveParksAndSaysSoAndASpareTakesOver() {
    Seat seat = strandTheFirstMover();
    String name = seat.label();
    Pose parked = robots.get(name).pose();

    assertThat(fleet.runState.outcome().moves()).isOne();
    assertThat(fleet.notices)
        .containsExactly(
            "Robot '%s' has too low a battery (6.7 V), and stays in bay 0 of '1'. Change its battery, or put a spare in a bay at '1'."
                .formatted(name),
            "Waiting for robot '%s' in bay 0 of '1' to get a new battery or a spare in round %d."
                .formatted(name, fleet.runState.round()));
    Overview.SeatStatus status = fleet.clock.overview().seats().get(seat.number);
    assertThat(status.health().batteryVolts()).isCloseTo(6.72, within(0.04));
    assertThat(status.trouble().kind()).isEqualTo(Trouble.Kind.LOW);
    assertThat(status.trouble().advice()).contains("too low a battery");

    put("spare", 1, 1, seat.number, 1);

    assertFinishesRight();
    assertThat(seat.label()).isEqualTo("spare");
    assertThat(robots.get(name).pose().at().minus(parked.at()).length()).isLessThan(0.005);
  }

  @Test
  @Tag("slow")
  void aSpareMayHaveTheBayOfALowRobotThatIsLiftedOff() {
    Seat seat = strandTheFirstMover();

    bench.lift(robots.get(seat.label()));
    fleet.network.runFor(5_000);
    assertThat(fleet.notices).last().asString().contains("or a spare");
    put("spare", 1, 0, seat.number, 1);

    assertFinishesRight();
  }

  @Test
  @Tag("slow")
  void aNewBatteryLetsTheRunGoOnAfterAResumeToo() {
    Seat seat = strandTheFirstMover();

    fleet.killClock();
    fleet.startClock();
    fleet.network.runFor(30_000);
    assertThat(fleet.runState.outcome().moves()).isOne();
    bench.charge(robots.get(seat.label()), 1);

    assertFinishesRight();
  }

  @Test
  @Tag("slow")
  void aLowSpareGetsNoSeatAndTheRunGivesUpWithTheCause() {
    Seat seat = strandTheFirstMover();

    put("spare", 1, 1, seat.number, FLAT);
    fleet.network.runFor(5_000);

    assertThat(fleet.notices).last().asString().contains("'spare' has too low a battery to take");
    assertThatThrownBy(() -> fleet.clock.handOver(seat.number, "spare"))
        .hasMessageContaining("too low a battery");
    assertThatThrownBy(fleet::finish).hasMessageContaining("to get a new battery or a spare");
  }

  @Test
  @Tag("slow")
  void aLowRobotThatNeedNotDriveHoldsNobodyUp() {
    Seat mover = strandTheFirstMover();
    Seat settled = fleet.runState.seats().get(1 - mover.number);

    bench.charge(robots.get(settled.label()), FLAT);
    fleet.network.runFor(5_000);
    bench.charge(robots.get(mover.label()), 1);

    assertFinishesRight();
    assertThat(fleet.clock.overview().seats().get(settled.number).health().batteryLow()).isTrue();
  }

  @Test
  void aWeakSignalAndAnUnderVoltageAreNamedOnceAndShown() {
    Body body =
        spy(
            new SimulatedBody(
                scenario.track(), new Tokens(scenario.track()), scenario.track().fingerprint()));
    when(body.health())
        .thenReturn(Optional.of(Health.newBuilder().setWifiDbm(-83).setUnderVoltage(true).build()));
    fleet.boot("far", body);
    fleet.startClock();

    fleet.network.runFor(20_000);

    assertThat(fleet.notices).filteredOn(notice -> notice.contains("-83 dBm")).hasSize(1);
    assertThat(fleet.notices).filteredOn(notice -> notice.contains("5 V supply")).hasSize(1);
    assertThat(fleet.clock.overview().seats().get(0).health())
        .isEqualTo(new Overview.Health(null, false, -83, true));
  }
}
