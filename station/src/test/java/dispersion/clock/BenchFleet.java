package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.RunFailedException;
import dispersion.bench.Bench;
import dispersion.bench.EmulatedPi;
import dispersion.bench.Noise;
import dispersion.floor.Floor;
import dispersion.kit.Kit;
import dispersion.log.Replay;
import dispersion.pilot.Pi4jHardware;
import dispersion.sim.Outcome;
import dispersion.sim.Scenario;
import dispersion.sim.SeededCoin;
import dispersion.track.Point;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The real clock and traffic control, with the Pi's drivers on the bench, all in virtual time. */
final class BenchFleet implements AutoCloseable {
  static final String HARSH = "mismatch=10,slip=5,glitches=2,tags=20,misses=10,scrub=30,sag=15";

  final Scenario scenario;
  final Bench bench;
  final VirtualFleet fleet;
  final Map<String, EmulatedPi> robots = new HashMap<>();
  private final Kit kit;
  private final Map<String, Pi4jHardware> drivers = new HashMap<>();

  BenchFleet(Scenario scenario, Floor floor, Kit kit, Noise noise) {
    this.scenario = scenario;
    this.kit = kit;
    bench = new Bench(floor, noise, scenario.seed());
    fleet = new VirtualFleet(scenario, scenario.seed()).on(bench);
    fleet.timeout = Duration.ofSeconds(100);
  }

  /** Puts the robots r0, r1 and so on in the root's bays, boots them, and starts the clock. */
  BenchFleet start() {
    for (int seat = 0; seat < scenario.robots(); seat++) {
      put("r" + seat, scenario.root(), seat, seat);
    }
    fleet.startClock();
    return this;
  }

  /** Boots a robot in a bay, with the coins of that seat. */
  EmulatedPi put(String name, int node, int bay, int seat) {
    robots.put(name, bench.park(kit, node, bay, new SeededCoin(scenario.coinSeed(seat), 0)));
    boot(name);
    return robots.get(name);
  }

  /** The robot knows nothing of where it is, as after a power cut. */
  void boot(String name) {
    EmulatedPi pi = robots.get(name);
    if (drivers.containsKey(name)) {
      drivers.get(name).close();
      pi.reboot();
    }
    drivers.put(name, new Pi4jHardware(pi, kit, notice -> {}));
    fleet.boot(name, drivers.get(name), bus -> bench.motion(pi));
  }

  /** Cuts a robot's power. */
  void switchOff(String name) {
    fleet.robots.get(name).kill();
    drivers.get(name).close();
    fleet.network.runUntil(() -> !bench.isDriving(robots.get(name)));
  }

  /** The robots whose drives are under way. */
  List<String> driving() {
    return robots.keySet().stream()
        .filter(name -> bench.isDriving(robots.get(name)))
        .sorted()
        .toList();
  }

  private Outcome finish() {
    try {
      return fleet.finish();
    } catch (RunFailedException e) {
      Map<String, String> poses = new TreeMap<>();
      robots.forEach(
          (name, pi) ->
              poses.put(
                  name,
                  "%.2f, %.2f, %.0f°"
                      .formatted(
                          pi.pose().at().x(),
                          pi.pose().at().y(),
                          Math.toDegrees(pi.pose().radians()) % 360)));
      throw new AssertionError(
          "%s%nThe robots are at %s.%nNotices:%n%s"
              .formatted(e.getMessage(), poses, String.join("\n", fleet.notices)),
          e);
    }
  }

  void assertFinishesRight() {
    assertThat(Storm.essentials(finish())).isEqualTo(Storm.essentials(scenario.simulate()));
    assertThat(bench.collisions()).as("collisions").isZero();
    for (Seat seat : fleet.runState.seats()) {
      EmulatedPi pi = robots.get(seat.label());
      if (pi != null) {
        Point bay = bench.floor().junctions().get(seat.node).bay(seat.bay);
        assertThat(pi.pose().at().minus(bay).length()).as("from its bay").isLessThan(0.1);
      }
    }
    RunState replayed = new RunState(scenario);
    fleet.entries.forEach(new Replay(replayed)::apply);
    assertThat(replayed.outcome()).isEqualTo(fleet.runState.outcome());
  }

  @Override
  public void close() {
    bench.close();
  }
}
