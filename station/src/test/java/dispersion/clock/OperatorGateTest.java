package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.algorithm.scout.Scout;
import dispersion.format.Tracks;
import dispersion.proto.Entry;
import dispersion.sim.Scenario;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class OperatorGateTest {
  private final Scenario scenario = Scenario.on(Tracks.open("grid:3x2")).algorithm(new Scout());
  private final VirtualFleet fleet = new VirtualFleet(scenario, 1);

  @Test
  void singleStepsMakeTheSameRunAndAPauseIsNoTimeout() {
    fleet.timeout = Duration.ofSeconds(5);
    fleet.gate.pause();
    fleet.start().network.runFor(60_000);
    assertThat(fleet.entries).noneMatch(Entry::hasStepped);

    while (!fleet.runState.isOver()) {
      int before = fleet.entries.size();
      fleet.clock.steer(OperatorGate::playSubround);
      fleet.network.runFor(200);
      assertThat(
              fleet.entries.stream()
                  .skip(before)
                  .map(entry -> entry.getStepped().getTurn().getSubround())
                  .distinct())
          .hasSize(1);
    }

    assertThat(fleet.finish()).isEqualTo(scenario.simulate());
  }

  @Test
  void aPacedRunTakesItsTime() {
    fleet.gate.pace(Duration.ofSeconds(2));

    long rounds = fleet.start().finish().rounds();

    assertThat(fleet.network.nowMillis).isBetween(2_000 * (rounds - 1), 2_000 * (rounds + 1));
  }

  @Test
  void realRobotsWaitForTheOperatorAfterAResumeToo() {
    ScriptedRobots scriptedRobots = new ScriptedRobots(fleet);
    for (int robot = 0; robot < scenario.robots(); robot++) {
      scriptedRobots.put("r" + robot, 0, robot, true);
      scriptedRobots.boot("r" + robot);
    }
    for (int life = 0; life < 2; life++) {
      fleet.gate = new OperatorGate();
      fleet.startClock();
      long played = fleet.entries.stream().filter(entry -> !entry.hasSeated()).count();
      fleet.network.runFor(60_000);
      assertThat(fleet.clock.mode()).isEqualTo(Overview.Mode.READY);
      assertThat(fleet.entries.stream().filter(entry -> !entry.hasSeated())).hasSize((int) played);

      fleet.clock.steer(OperatorGate::play);
      fleet.runToRound(3 + life);
      fleet.killClock();
    }
  }

  @Test
  void theControlsSurviveAPowerCutAtOnce() {
    fleet.start().runToRound(2);
    fleet.clock.steer(gate -> gate.pace(Duration.ofSeconds(3)));
    fleet.clock.steer(OperatorGate::halt);
    fleet.entries.subList(fleet.synced, fleet.entries.size()).clear();
    fleet.killClock();
    RunState recorded = new RunState(scenario);
    fleet.entries.forEach(recorded::apply);

    fleet.gate = new OperatorGate(Duration.ZERO, recorded.controls());
    fleet.gate.playUnlessHalted();
    fleet.startClock();
    fleet.network.runFor(60_000);

    assertThat(fleet.clock.mode()).isEqualTo(Overview.Mode.HALTED);
    assertThat(fleet.clock.overview().paceSeconds()).isEqualTo(3);
    assertThat(fleet.runState.round()).isEqualTo(2);
    fleet.clock.steer(OperatorGate::play);
    assertThat(fleet.finish()).isEqualTo(scenario.simulate());
  }
}
