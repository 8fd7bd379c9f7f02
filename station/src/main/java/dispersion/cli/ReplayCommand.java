package dispersion.cli;

import dispersion.BadInputException;
import dispersion.command.Output;
import dispersion.command.Shell;
import dispersion.console.Terminal;
import dispersion.log.LogReader;
import dispersion.log.RoundRange;
import dispersion.operation.LogReplay;
import dispersion.watch.Dashboard;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "replay",
    description = "Check a recorded run against the controller, and show it.",
    footer = {
      "%nExamples:",
      "  dispersion replay run.dlog --robot sim-2",
      "  dispersion replay run.dlog --rounds 10-20 --steps steps.csv --moves moves.jsonl"
    })
final class ReplayCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "LOG", description = "A log from --record.")
  Path file;

  @Option(names = "--transcript", description = "Print what each robot heard and did.")
  boolean transcript;

  @Option(
      names = "--robot",
      paramLabel = "NAME",
      description = "Print the transcript of one robot, or write only its steps and moves.")
  @Nullable String robot;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Write the run as one page to share, with a timeline.")
  @Nullable Path html;

  @Option(
      names = "--rounds",
      paramLabel = "A-B",
      description = "Show or write only these rounds, as in 7, 3-9 or 3-. All are checked.")
  @Nullable String rounds;

  @Mixin ExportOptions export;
  @Mixin WatchOptions watch;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Override
  public Integer call() throws InterruptedException {
    RoundRange range = rounds == null ? RoundRange.ALL : RoundRange.parse(rounds);
    checkOutputs();
    try (Terminal terminal = new Terminal(spec);
        Dashboard dashboard = watch.open();
        LogReader log = LogReader.open(file, terminal::warn)) {
      LogReplay.Wanted wanted =
          new LogReplay.Wanted(range, wantsTranscript(), robot, html, export.tables(), json);
      new LogReplay(file, wanted, terminal).run(log, dashboard);
      return Shell.DONE;
    }
  }

  /** Refuses at once what would fail, or replace the log or another output, at the end. */
  private void checkOutputs() {
    if (export.tables().isPiped() && (json || transcript)) {
      throw new BadInputException(
          "Standard output takes one thing. With -, leave out --json and --transcript.");
    }
    Set<Path> used = new HashSet<>(Set.of(resolved(file)));
    for (Path output :
        Stream.concat(export.tables().files().stream(), Stream.ofNullable(html)).toList()) {
      Output.requireFolder(output);
      if (!used.add(resolved(output))) {
        throw new BadInputException(
            "%s is named twice. Give each output a file of its own, and not the log."
                .formatted(output));
      }
    }
  }

  private static Path resolved(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException notThereYet) {
      return path.toAbsolutePath().normalize();
    }
  }

  /** A robot or rounds that are asked for with no other way to show them get the transcript. */
  private boolean wantsTranscript() {
    boolean hasTables = !export.tables().files().isEmpty();
    return transcript
        || (robot != null && !hasTables)
        || (rounds != null && !hasTables && html == null && !watch.isWanted());
  }
}
