package dispersion.cli;

import dispersion.BadInputException;
import dispersion.clock.Journal;
import dispersion.clock.Ledger;
import dispersion.clock.Seat;
import dispersion.command.Output;
import dispersion.command.Shell;
import dispersion.fleet.RunFloors;
import dispersion.floor.Floor;
import dispersion.log.LogReader;
import dispersion.log.Replay;
import dispersion.log.RoundRange;
import dispersion.log.Transcript;
import dispersion.watch.Dashboard;
import dispersion.watch.Film;
import dispersion.watch.Scene;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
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
      boolean filmed = html != null || dashboard != null;
      if (filmed) {
        Scene.requireSmallEnough(log.scenario().track());
      }
      LongAdder entries = new LongAdder();
      Ledger ledger = new Ledger(log.scenario());
      Report report = check(log, ledger, range, entry -> entries.increment(), terminal);
      export.write(new ExportOptions.Selection(file, range, robot), terminal);
      String page = filmed ? film(range, entries.sum(), ledger.round()) : "";
      if (html != null) {
        Output.write(html, page);
        terminal.notice("Wrote " + html);
      }
      // Only now, as it throws for a run that ended badly, and that is most worth looking at.
      if (!export.isPiped()) {
        conclude(ledger, report);
      }
      if (dashboard != null) {
        terminal.notice("Watch at " + dashboard.show(page));
        WatchOptions.linger(terminal);
      }
      return Shell.DONE;
    }
  }

  /** Refuses at once what would fail, or replace the log or another output, at the end. */
  private void checkOutputs() {
    if (export.isPiped() && (json || transcript)) {
      throw new BadInputException(
          "Standard output takes one thing. With -, leave out --json and --transcript.");
    }
    Set<Path> used = new HashSet<>(Set.of(resolved(file)));
    for (Path output : Stream.concat(export.files().stream(), Stream.ofNullable(html)).toList()) {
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

  /** A second pass, as the film's detail depends on the run's length. */
  private String film(RoundRange range, long entries, long lastRound) throws InterruptedException {
    try (LogReader log = LogReader.open(file, toldAlready -> {})) {
      Ledger ledger = new Ledger(log.scenario());
      range.skipToStart(log, ledger);
      Film film = new Film(ledger, entries, Math.min(range.last(), lastRound) - range.first() + 1);
      range.playToEnd(log, ledger, film);
      Floor floor = RunFloors.of(log.scenario(), log.header().getSetup()).orElse(null);
      return Dashboard.html(film.scene(String.valueOf(file.getFileName()), floor));
    }
  }

  private Report check(
      LogReader log, Ledger ledger, RoundRange range, Journal counter, Terminal terminal)
      throws InterruptedException {
    Transcript lines = new Transcript(ledger, robot, json ? terminal::notice : terminal::print);
    boolean worded = transcript || (robot != null && export.files().isEmpty()) || isRangeAlone();
    Set<String> steppers = new HashSet<>();
    Journal onlooker =
        entry -> {
          if (robot != null && entry.hasStepped()) {
            steppers.add(ledger.seats().get(entry.getStepped().getSeat()).label());
          }
          if (!worded) {
            terminal.progress(ledger::progress);
          }
        };
    Journal shown = range.filter(ledger, worded ? lines.and(counter) : counter);
    Report report =
        new Report(log.scenario(), ledger::outcome, terminal, json).vouching(ledger::vouched);
    report.ifItFails(() -> new Replay(ledger).play(log, onlooker.and(shown)));
    if (range.first() > ledger.round()) {
      throw new BadInputException(
          "The log ends in round %d, before round %d.".formatted(ledger.round(), range.first()));
    }
    if (robot != null && !steppers.contains(robot)) {
      throw new BadInputException(
          "No robot named '%s' takes a step in this log. Its robots are: %s."
              .formatted(
                  robot,
                  ledger.seats().stream()
                      .limit(12)
                      .map(Seat::label)
                      .collect(Collectors.joining(", "))));
    }
    terminal.notice("Every step in the log is the one that the controller takes.");
    if (!ledger.isFinished()) {
      terminal.warn(
          "The log ends in round %d, before the run does. 'run --resume' goes on from there."
              .formatted(ledger.round()));
    }
    return report;
  }

  /** Rounds that are asked for with no way to show them get the transcript. */
  private boolean isRangeAlone() {
    return rounds != null && export.files().isEmpty() && html == null && !watch.isWanted();
  }

  private static void conclude(Ledger ledger, Report report) {
    if (ledger.isFinished()) {
      report.print();
    } else {
      report.printSoFar();
    }
  }
}
