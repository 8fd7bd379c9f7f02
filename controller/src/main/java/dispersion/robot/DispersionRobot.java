package dispersion.robot;

import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.command.Shell;
import dispersion.command.Version;
import dispersion.device.Board;
import dispersion.pi.Machine;
import dispersion.pi.RaspberryPi;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code dispersion-robot} command. */
@Command(
    name = "dispersion-robot",
    description = "Runs, tests and sets up one robot: a Raspberry Pi kit, or one of your own.",
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    scope = ScopeType.INHERIT,
    abbreviateSynopsis = true,
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      JoinCommand.class,
      SelfTestCommand.class,
      CalibrateCommand.class,
      WriteTagsCommand.class,
      CheckDriverCommand.class,
      StopCommand.class
    })
public final class DispersionRobot {
  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Print a stack trace with any error.")
  boolean verbose;

  final Machine machine;
  final Function<Machine, Board> boards;
  final BufferedReader in;

  /** The bench passes its own board, so that the commands themselves can be tried on it. */
  public DispersionRobot(Machine machine, Function<Machine, Board> boards, BufferedReader in) {
    this.machine = machine;
    this.boards = boards;
    this.in = in;
  }

  public static void main(String[] args) {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    Shell.main(new DispersionRobot(Machine.thisOne(), RaspberryPi::new, in), args);
  }
}
