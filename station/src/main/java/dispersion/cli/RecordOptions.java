package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.log.LogWriter;
import dispersion.proto.Header;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a new run's log goes. */
final class RecordOptions {
  @Option(
      names = "--record",
      paramLabel = "LOG",
      description = "Write a log, to replay or resume the run from.")
  @Nullable Path file;

  @Option(names = "--overwrite", description = "Let --record replace a file that exists.")
  boolean overwrite;

  /** Refuses a file that exists before anything has been started. */
  void check() {
    if (file != null && !overwrite && Files.exists(file)) {
      throw LogWriter.exists(file);
    }
  }

  /**
   * The options for one of several runs, whose log has its number: run-1.dlog for run.dlog. A run
   * beyond those of the command line takes the first number that is free, and replaces nothing.
   */
  RecordOptions forRun(int run, int runs) {
    if (file == null || (runs == 1 && run == 1)) {
      return this;
    }
    String number = ("-%0" + Integer.toString(runs).length() + "d").formatted(run);
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
    RecordOptions numbered = new RecordOptions();
    numbered.file = file.resolveSibling(name.substring(0, dot) + number + name.substring(dot));
    numbered.overwrite = overwrite && run <= runs;
    return run > runs && Files.exists(numbered.file) ? forRun(run + 1, runs) : numbered;
  }

  /** The log that was asked for, or null. */
  @Nullable LogWriter open(Supplier<Header> header) {
    return file == null ? null : LogWriter.create(file, header.get(), overwrite);
  }

  /** The log that was asked for, or else one in the working directory, named by the time. */
  LogWriter openAlways(Header header) {
    String stem =
        "run-"
            + LocalDateTime.now(ZoneId.systemDefault())
                .format(DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss"));
    Path fresh = Path.of(stem + ".dlog");
    for (int number = 2; Files.exists(fresh); number++) {
      fresh = Path.of(stem + "-" + number + ".dlog");
    }
    return LogWriter.create(requireNonNullElse(file, fresh), header, overwrite);
  }
}
