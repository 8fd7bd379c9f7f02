package dispersion.operation;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.RunFailedException;
import dispersion.console.Terminal;
import dispersion.format.DotWriter;
import dispersion.sim.Scenario;
import dispersion.study.Check;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs an exhaustive check, and reports what was covered or the track on which it failed. */
public final class CheckRunner {
  private final Check check;
  private final String algorithm;
  private final Check.Settings settings;
  private final @Nullable Long maxRounds;

  public CheckRunner(
      Check check, String algorithm, Check.Settings settings, @Nullable Long maxRounds) {
    this.check = check;
    this.algorithm = algorithm;
    this.settings = settings;
    this.maxRounds = maxRounds;
  }

  public void run(boolean json, Terminal terminal) throws InterruptedException, IOException {
    long cases = check.allCases();
    long began = System.nanoTime();
    Optional<Check.Failure> failure =
        terminal.during(check::run, () -> "%,d of %,d cases".formatted(done(check), cases));
    double seconds = Duration.ofNanos(System.nanoTime() - began).toMillis() / 1000.0;
    String trackFile = failure.isPresent() ? trackFile(failure.get()) : null;
    if (json) {
      terminal.print(json(check.coverage(), trackFile, seconds));
    } else {
      terminal.print(trackFile != null ? trackFile : summary(check, seconds));
    }
    if (failure.isPresent()) {
      throw new RunFailedException(
          "%s fails on this track. %s".formatted(algorithm, failure.get().reason()));
    }
  }

  private static long done(Check check) {
    return check.coverage().stream().mapToLong(Check.Coverage::cases).sum();
  }

  private ObjectNode json(List<Check.Coverage> parts, @Nullable String trackFile, double seconds) {
    ObjectNode result =
        JsonNodeFactory.instance
            .objectNode()
            .put("algorithm", algorithm)
            .put("nodes", settings.nodes())
            .put("cases", parts.get(0).cases())
            .put("passed", trackFile == null)
            .put("failure", trackFile)
            .put("seconds", seconds)
            .put("coinDepth", settings.coinDepth());
    ArrayNode covered = result.putArray("covered");
    for (Check.Coverage part : parts) {
      covered
          .addObject()
          .put("what", part.what())
          .put("cases", part.cases())
          .put("runs", part.runs());
    }
    return result;
  }

  private String summary(Check check, double seconds) {
    StringJoiner lines = new StringJoiner("\n");
    lines.add(
        "%s passes all %,d cases of up to %d nodes, and %,d further ones, in %.1f s."
            .formatted(
                algorithm, check.cases(), settings.nodes(), done(check) - check.cases(), seconds));
    lines.add(
        "%12s %12s  %s"
            .formatted(
                "cases", "runs", "with every numbering of ports and every number of robots"));
    for (Check.Coverage part : check.coverage()) {
      lines.add("%,12d %,12d  %s".formatted(part.cases(), part.runs(), part.what()));
    }
    return lines
        .add("All other coins follow from the seed, %d.".formatted(settings.seed()))
        .toString();
  }

  /** The track, headed by the command that repeats the failure. */
  private String trackFile(Check.Failure failure) throws IOException {
    Scenario scenario = failure.scenario();
    StringBuilder file =
        new StringBuilder(
            "// dispersion simulate FILE --algorithm %s --robots %d --seed %d"
                .formatted(algorithm, scenario.robots(), scenario.seed()));
    List<String> starts =
        IntStream.range(0, scenario.robots())
            .map(scenario::start)
            .mapToObj(scenario.track()::name)
            .toList();
    if (starts.stream().distinct().count() > 1) {
      file.append(" --start ").append(String.join(",", starts));
    }
    if (!failure.coins().isEmpty()) {
      file.append(" --coins ").append(failure.coins());
    }
    if (maxRounds != null) {
      file.append(" --max-rounds ").append(maxRounds);
    }
    file.append('\n');
    DotWriter.write(scenario.track(), file);
    return file.toString().strip();
  }
}
