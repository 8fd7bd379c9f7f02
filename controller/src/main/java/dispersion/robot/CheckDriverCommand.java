package dispersion.robot;

import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.bridge.Channel;
import dispersion.bridge.DriverCheck;
import dispersion.command.Shell;
import dispersion.workshop.Dialogue;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "check-driver",
    description =
        "Take a driver of your own through the protocol, and say what to fix. The robot drives out"
            + " by port 0, and back.",
    footer = {"%nExample:", "  dispersion-robot check-driver --driver 'python3 my_robot.py'"})
final class CheckDriverCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ChannelOptions driver;

  @Option(
      names = "--go",
      description = "Let the robot drive without asking. Without a terminal, it does.")
  boolean go;

  @Override
  public Integer call() throws InterruptedException {
    DispersionRobot program = (DispersionRobot) spec.root().userObject();
    Dialogue person = new Dialogue(program.in, spec.commandLine().getOut());
    try (Channel channel =
        driver
            .channel()
            .orElseThrow(() -> new BadInputException("Give --driver COMMAND, or --serial PORT."))) {
      DriverCheck check = new DriverCheck(channel, person::say);
      if (!check.atRest()) {
        return Shell.FAILED;
      }
      String warning = "The robot will now drive out by port 0, and back.";
      if (go || !program.machine.hasKeyboard()) {
        person.say(warning);
      } else if (person
          .ask(warning + " Clear the way, and press Enter (q quits).")
          .startsWith("q")) {
        throw new RunFailedException("Its driving and its stops have not been checked.");
      }
      if (!check.driving()) {
        return Shell.FAILED;
      }
      person.say("The driver keeps to the protocol.");
      return Shell.DONE;
    }
  }
}
