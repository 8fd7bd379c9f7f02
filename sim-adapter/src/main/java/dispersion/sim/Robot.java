package dispersion.sim;

import dispersion.algorithm.Message;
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

  /** What it broadcast in the subround just past, if it took it. */
  @Nullable Message said;

  /** The coins of the present subround; kept only while someone observes. */
  @Nullable List<Boolean> coins;

  Robot(Scenario scenario, int number) {
    SeededCoin coin = new SeededCoin(scenario.coinSeed(number), 0);
    this.number = number;
    hardware =
        new SimulatedHardware(
            scenario.track(), scenario.start(number), () -> note(coin.getAsBoolean()));
    controller = new RobotController(scenario.algorithm(), hardware);
  }

  private boolean note(boolean heads) {
    if (coins != null) {
      coins.add(heads);
    }
    return heads;
  }
}
