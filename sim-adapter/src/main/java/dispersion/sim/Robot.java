package dispersion.sim;

import dispersion.algorithm.Step;
import dispersion.controller.RobotController;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One robot in the engine: the real controller on simulated hardware, and its last step. */
final class Robot {
  final int number;
  final SimulatedHardware hardware;
  RobotController controller;
  Step last = Step.stay();

  /** What it broadcast in the subround just past, as an index in that subround's tally. */
  int said = SubroundInboxes.SILENT;

  /** The coins of the present subround; kept only while someone observes. */
  @Nullable List<Boolean> coins;

  Robot(Scenario scenario, int number, CoinScript script) {
    SeededCoin coin = new SeededCoin(scenario.coinSeed(number), 0);
    this.number = number;
    hardware =
        new SimulatedHardware(
            scenario.track(), scenario.start(number), () -> note(script.flip(coin.getAsBoolean())));
    controller = new RobotController(scenario.algorithm(), hardware);
  }

  /** The name by which a log and the station know it. */
  String name() {
    return "sim-" + (number + 1);
  }

  private boolean note(boolean heads) {
    if (coins != null) {
      coins.add(heads);
    }
    return heads;
  }
}
