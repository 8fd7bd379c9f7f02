package dispersion.fleet;

import dispersion.BadInputException;
import dispersion.bench.Bench;
import dispersion.bench.EmulatedPi;
import dispersion.bench.Noise;
import dispersion.clock.RunState;
import dispersion.clock.Seat;
import dispersion.floor.Floor;
import dispersion.kit.Kit;
import dispersion.link.RobotLink;
import dispersion.pilot.Pi4jHardware;
import dispersion.proto.BenchSetup;
import dispersion.proto.Place;
import dispersion.sim.Scenario;
import dispersion.sim.SeededCoin;
import dispersion.task.Bay;
import dispersion.track.Tokens;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;

/** The station's own robots as {@link Pi4jHardware} on the bench. */
final class EmulatedFleet implements AutoCloseable {
  private final Bench bench;
  private final BenchRunner runner;
  private final List<Pi4jHardware> robots = new ArrayList<>();
  private final List<RobotHost.HostedRobot> hostedRobots = new ArrayList<>();
  private volatile List<SeededCoin> coins = List.of();

  /** Lays the floor, and parks a robot for each of the first seats where the run state has it. */
  EmulatedFleet(BenchSetup setup, Floor floor, RunState runState, List<String> names) {
    if (names.size() > Bench.MAX_ROBOTS) {
      throw new BadInputException(
          "The bench takes at most %d robots. Use --robots.".formatted(Bench.MAX_ROBOTS));
    }
    Scenario scenario = runState.scenario();
    Kit kit = Kit.parse("The kit", setup.getKit());
    bench = new Bench(floor, Noise.of(setup), scenario.seed());
    runner = new BenchRunner(bench);
    Tokens tokens = new Tokens(scenario.track());
    assignCoins(runState);
    Map<Integer, Integer> parked = new HashMap<>();
    for (Seat seat : runState.seats().subList(0, names.size())) {
      int bay = seat.isPhysical() ? seat.bay() : parked.merge(seat.node(), 1, Integer::sum) - 1;
      EmulatedPi pi =
          bench.park(kit, seat.node(), bay, () -> coins.get(seat.number()).getAsBoolean());
      Pi4jHardware hardware = new Pi4jHardware(pi, kit, notice -> {});
      robots.add(hardware);
      String name = names.get(seat.number());
      Executor motion = runner.add(new BenchRunner.Robot(name, pi, hardware));
      hostedRobots.add(new RobotHost.HostedRobot(name, hardware, motion, new PutBack(pi, tokens)));
    }
    runner.start();
  }

  /** Gives each robot the coins of its seat in that run, so that it is the run of 'simulate'. */
  void assignCoins(RunState runState) {
    coins =
        runState.seats().stream()
            .map(
                seat ->
                    new SeededCoin(
                        runState.scenario().coinSeed(seat.number()), seat.coinsFlipped()))
            .toList();
  }

  /** Does what a task has asked of the operator, if the robot is one of these. */
  void carry(String name, Bay bay) {
    for (int robot = 0; robot < hostedRobots.size(); robot++) {
      if (hostedRobots.get(robot).name().equals(name)) {
        bench.carry(bench.robots().get(robot), bay.node(), bay.number());
      }
    }
  }

  /** Nobody can reach into the bench, so a faulty robot is put back when the operator goes on. */
  private final class PutBack implements RobotLink.Listener {
    private final EmulatedPi robot;
    private final Tokens tokens;
    private boolean faulty;

    PutBack(EmulatedPi robot, Tokens tokens) {
      this.robot = robot;
      this.tokens = tokens;
    }

    @Override
    public void faulted(String reason) {
      faulty = true;
    }

    @Override
    public void admitted(Place place) {
      if (faulty) {
        bench.carry(robot, tokens.node(place.getNode()).orElseThrow(), place.getBay());
      }
      faulty = false;
    }
  }

  Bench bench() {
    return bench;
  }

  BenchRunner runner() {
    return runner;
  }

  List<RobotHost.HostedRobot> hostedRobots() {
    return List.copyOf(hostedRobots);
  }

  @Override
  public void close() {
    robots.forEach(Pi4jHardware::abandonMove);
    runner.close();
    bench.close();
  }
}
