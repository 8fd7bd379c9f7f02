package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dispersion.Algorithms;
import dispersion.RunFailedException;
import dispersion.command.Shell;
import dispersion.format.DotWriter;
import dispersion.sim.Scenario;
import dispersion.study.Check;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "check",
    description =
        "Run an algorithm on every small port-numbered graph, with every number of robots.",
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
      description = "Varies the coins of all cases. Default: 0.")
  long seed;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Override
  public Integer call() throws InterruptedException, IOException {
    try (Terminal terminal = new Terminal(spec)) {
      Check check = new Check(Algorithms.named(algorithm), nodes, seed);
      long cases = check.cases();
      long began = System.nanoTime();
      Optional<Check.Failure> failure =
          terminal.during(check::run, () -> "%,d of %,d cases".formatted(check.done(), cases));
      double seconds = Duration.ofNanos(System.nanoTime() - began).toMillis() / 1000.0;
      String trackFile = failure.isPresent() ? trackFile(failure.get()) : null;
      if (json) {
        terminal.print(
            JsonNodeFactory.instance
                .objectNode()
                .put("algorithm", algorithm)
                .put("nodes", nodes)
                .put("cases", check.done())
                .put("passed", failure.isEmpty())
                .put("failure", trackFile)
                .put("seconds", seconds));
      } else {
        terminal.print(
            requireNonNullElse(
                trackFile,
                "%s passes all %,d cases of up to %d nodes, in %.1f s."
                    .formatted(algorithm, check.done(), nodes, seconds)));
      }
      if (failure.isPresent()) {
        throw new RunFailedException(
            "%s fails on this track. %s".formatted(algorithm, failure.get().reason()));
      }
      return Shell.DONE;
    }
  }

  private String trackFile(Check.Failure failure) throws IOException {
    Scenario scenario = failure.scenario();
    StringBuilder file =
        new StringBuilder(
            "// dispersion simulate FILE --algorithm %s --robots %d --seed %d\n"
                .formatted(algorithm, scenario.robots(), scenario.seed()));
    DotWriter.write(scenario.track(), file);
    return file.toString().strip();
  }
}
