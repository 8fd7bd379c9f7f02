package dispersion.cli;

import dispersion.Algorithms;
import dispersion.command.Output;
import dispersion.command.Shell;
import dispersion.console.Terminal;
import dispersion.format.Tracks;
import dispersion.operation.SweepRunner;
import dispersion.sheet.Sheets;
import dispersion.study.Sweep;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "sweep",
    description = "Simulate tracks × sizes × algorithms × seeds on all cores, to CSV and a plot.",
    footer = {
      "%nExample:",
      "  dispersion sweep worst grid --sizes 4,8,16 --algorithms dfs,scout --plot rounds.svg"
    })
final class SweepCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "TRACK",
      description =
          "A family such as worst, a generator with N such as grid:Nx4 or random:N:2N, or any"
              + " track.")
  List<String> tracks;

  @Option(
      names = "--sizes",
      paramLabel = "N",
      split = ",",
      description = "The values of N. On a track without N, the numbers of robots.")
  List<Integer> sizes = new ArrayList<>();

  @Option(
      names = {"--algorithms", "--algorithm"},
      paramLabel = "NAME",
      split = ",",
      defaultValue = "dfs",
      description = "Default: dfs.")
  List<String> algorithms;

  @Option(
      names = "--seeds",
      paramLabel = "COUNT",
      description = "Runs of each case, with seeds from 1. Default: 1.")
  int seeds = 1;

  @Option(names = "--shuffle-ports", description = "Number the ports at random for each seed.")
  boolean shuffle;

  @Option(names = "--scatter", description = "For walk: start each robot on a random node.")
  boolean scatter;

  @Mixin LimitOption limit;

  @Option(names = "--csv", paramLabel = "FILE", description = "Default: standard output.")
  @Nullable Path csv;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Write an SVG of rounds, moves, crowds, elections and memory.")
  @Nullable Path plot;

  @ArgGroup(validate = false, heading = "%nIf a track file is not read as it should be:%n")
  ReadingOptions reading = new ReadingOptions();

  @Override
  public Integer call() throws InterruptedException {
    try (Terminal terminal = new Terminal(spec)) {
      Stream.of(csv, plot).filter(Objects::nonNull).forEach(Output::requireFolder);
      limit.check();
      Sweep sweep =
          new Sweep(
                  tracks,
                  sizes,
                  algorithms.stream().map(Algorithms::named).toList(),
                  seeds,
                  shuffle,
                  track ->
                      Sheets.isSheet(track)
                          ? Sheets.read(Path.of(track)).track()
                          : Tracks.open(track, reading.hints(), terminal::warn))
              .limitedBy(limit::on);
      if (scatter) {
        sweep.scattered();
      }
      SweepRunner.run(sweep, csv, plot, terminal);
      return Shell.DONE;
    }
  }
}
