package dispersion.cli;

import dispersion.command.Shell;
import dispersion.command.Version;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code dispersion} command. */
@Command(
    name = "dispersion",
    description = "Spreads anonymous robots over a track, one to a junction.",
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    scope = ScopeType.INHERIT,
    abbreviateSynopsis = true,
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {"0:done", "1:the run failed", "2:bad input or usage"},
    subcommands = {
      RunCommand.class,
      SimulateCommand.class,
      RobotCommand.class,
      DesignCommand.class,
      TrackCommand.class,
      RehearseCommand.class,
      SurveyCommand.class,
      GatherCommand.class,
      ReplayCommand.class,
      SweepCommand.class,
      CheckCommand.class,
      BenchmarkCommand.class,
      ProvisionCommand.class
    })
public final class Dispersion {
  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Print a stack trace with any error.")
  boolean verbose;

  Dispersion() {}

  public static void main(String[] args) {
    Shell.main(new Dispersion(), args);
  }
}
