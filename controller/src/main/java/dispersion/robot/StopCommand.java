package dispersion.robot;

import dispersion.RunFailedException;
import dispersion.command.Shell;
import dispersion.device.Board;
import dispersion.device.Devices;
import dispersion.mqtt.Futures;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "stop", description = "End any running dispersion-robot, and cut the motors.")
final class StopCommand implements Callable<Integer> {
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  @Mixin RobotOptions robot;

  @Override
  public Integer call() throws InterruptedException {
    try (Board board = robot.program().boards.apply(robot.program().machine)) {
      // A running robot holds the pins, and would drive again at its next tick.
      for (ProcessHandle driver : robot.drivers()) {
        boolean ended =
            (driver.destroy() && Futures.await(driver.onExit(), PATIENCE))
                || (driver.destroyForcibly() && Futures.await(driver.onExit(), PATIENCE));
        if (!ended && driver.isAlive()) {
          throw new RunFailedException(
              "The running robot belongs to another user. Use sudo, or press its button.");
        }
      }
      new Devices(board, robot.kit()).motors().stop();
      robot.person().say("The motors are off.");
      return Shell.DONE;
    }
  }
}
