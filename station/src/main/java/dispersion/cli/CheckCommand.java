package dispersion.cli;

import dispersion.Algorithms;
import dispersion.algorithm.Algorithm;
import dispersion.command.Shell;
import dispersion.console.Terminal;
import dispersion.operation.CheckRunner;
import dispersion.study.Check;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "check",
    description =
        "Run an algorithm on every small port-numbered graph, with every number of robots, and say"
            + " what was covered.",
    footer = {
      "%nA failure is printed as a track file. Example:",
      "  dispersion check --nodes 4 --algorithm scout"
    })
final class CheckCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--nodes",
      paramLabel = "N",
      description = "The largest graphs, up to 5. Default: 4.")
  int nodes = 4;

  @Option(names = "--algorithm", paramLabel = "NAME", description = "Default: dfs.")
  String algorithm = "dfs";

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "Varies the coins that are not tried both ways. Default: 0.")
  long seed;

  @Option(
      names = "--coin-depth",
      paramLabel = "D",
      description =
          "On the smallest tracks, try every outcome of a run's first D coins. Default: 8.")
  int coinDepth = Check.USUAL_COIN_DEPTH;

  @Option(names = "--simple-only", description = "Leave out loops and parallel edges.")
  boolean simpleOnly;

  @Mixin LimitOption limit;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Override
  public Integer call() throws InterruptedException, IOException {
    try (Terminal terminal = new Terminal(spec)) {
      limit.check();
      Algorithm checked = Algorithms.named(algorithm);
      Check.Settings settings = new Check.Settings(nodes, seed, coinDepth, !simpleOnly, limit::on);
      Check check = new Check(checked, settings);
      new CheckRunner(check, algorithm, settings, limit.maxRounds).run(json, terminal);
      return Shell.DONE;
    }
  }
}
