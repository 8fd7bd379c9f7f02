package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.command.Shell;
import dispersion.console.Terminal;
import dispersion.fleet.Station;
import dispersion.link.Topics;
import dispersion.sheet.Sheet;
import dispersion.task.Survey;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "survey",
    description = "Drive one robot over every line and tag, and list what is wrong with the floor.",
    footer = {
      "%nIt exits with 1 if anything is wrong.",
      "%nExamples:",
      "  dispersion survey lab.html --credentials fleet/station.bundle",
      "  dispersion survey lab.html --hardware emulated"
    })
final class SurveyCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin TaskOptions options;

  @Option(
      names = "--robot",
      paramLabel = "NAME",
      description = "The robot that drives. Default: the first in a bay at the start.")
  @Nullable String robot;

  @Override
  public Integer call() throws InterruptedException {
    Sheet sheet = options.readSheet();
    int root = sheet.track().node(requireNonNullElse(options.root, sheet.root()));
    if (sheet.floor().junctions().get(root).bays() == 0) {
      throw new BadInputException(
          "'%s' has no bay to start from. Use --root.".formatted(sheet.track().name(root)));
    }
    if (robot != null && options.isEmulated()) {
      throw new BadInputException("The bench has one robot for a survey. Leave out --robot.");
    }
    Survey survey =
        new Survey(sheet.floor(), root, robot == null ? null : Topics.requireName("robot", robot));
    try (Terminal terminal = Terminal.neverWaiting(spec);
        Station station = options.open(sheet.floor(), List.of(root), terminal)) {
      options.runner(station, terminal).survey(survey);
      return survey.result().findings().isEmpty() ? Shell.DONE : Shell.FAILED;
    }
  }
}
