package dispersion.robot;

import dispersion.RunFailedException;
import dispersion.device.Board;
import dispersion.kit.Kit;
import dispersion.workshop.Dialogue;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command of the robot starts from: its kit, its board and its person. */
final class RobotOptions {
  private static final String INSTALLED_KIT = "/etc/dispersion/kit.conf";

  @Spec(Spec.Target.MIXEE)
  CommandSpec spec;

  @Option(
      names = "--kit",
      paramLabel = "KIT",
      description = "A profile file, freenove-4wd or two-wheeler. Default: " + INSTALLED_KIT + ".")
  String kit = INSTALLED_KIT;

  DispersionRobot program() {
    return (DispersionRobot) spec.root().userObject();
  }

  Kit kit() {
    return Kit.open(kit);
  }

  /** Throws if this is no Pi, or if another command of ours is driving it. */
  Board board() {
    Board board = program().boards.apply(program().machine);
    if (!drivers().isEmpty()) {
      board.close();
      throw new RunFailedException(
          "Another dispersion-robot has the pins. End it with 'sudo dispersion-robot stop'.");
    }
    return board;
  }

  Dialogue person() {
    return new Dialogue(program().in, spec.commandLine().getOut());
  }

  /** The other processes of this program. */
  List<ProcessHandle> drivers() {
    return program().machine.othersRunning(DispersionRobot.class.getName());
  }
}
