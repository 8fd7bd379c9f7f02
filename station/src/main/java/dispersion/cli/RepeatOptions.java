package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What follows a run: the drive home, and further runs. */
final class RepeatOptions {
  private static final int MOST_RUNS = 10_000;

  @Option(names = "--gather", description = "Drive the robots back to the start after the run.")
  boolean gather;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "Make N runs, each with the next seed. The robots drive home between them.")
  @Nullable Integer repeat;

  int runs() {
    int runs = requireNonNullElse(repeat, 1);
    if (runs < 1 || runs > MOST_RUNS) {
      throw new BadInputException("--repeat takes 1 to %,d runs.".formatted(MOST_RUNS));
    }
    return runs;
  }

  void checkForResume() {
    if (repeat != null) {
      throw new BadInputException(
          "A log holds one run, so --resume takes no --repeat. Resume it with --gather, and then"
              + " start the other runs.");
    }
  }
}
