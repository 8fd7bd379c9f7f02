package dispersion.cli;

import dispersion.BadInputException;
import dispersion.clock.Journal;
import dispersion.clock.RunState;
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
import dispersion.watch.ReplayTimeline;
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
      boolean hasPage = html != null || dashboard != null;
      if (hasPage) {
        Scene.requireSmallEnough(log.scenario().track());
      }
      LongAdder entries = new LongAdder();
      RunState runState = new RunState(log.scenario());
      Report report = check(log, runState, range, entry -> entries.increment(), terminal);
      export.write(new ExportOptions.Selection(file, range, robot), terminal);
      String page = hasPage ? timeline(range, entries.sum(), runState.round()) : "";
      if (html != null) {
        Output.write(html, page);
        terminal.notice("Wrote " + html);
      }
      // Only now, as it throws for a run that ended badly, and that is most worth looking at.
      if (!export.isPiped()) {
        conclude(runState, report);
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

  /** A second pass, as the timeline's detail depends on the run's length. */
  private String timeline(RoundRange range, long entries, long lastRound)
      throws InterruptedException {
    try (LogReader log = LogReader.open(file, toldAlready -> {})) {
      RunState runState = new RunState(log.scenario());
      range.skipToStart(log, runState);
      ReplayTimeline timeline =
          new ReplayTimeline(
              runState, entries, Math.min(range.last(), lastRound) - range.first() + 1);
      range.playToEnd(log, runState, timeline);
      Floor floor = RunFloors.of(log.scenario(), log.header().getSetup()).orElse(null);
      return Dashboard.html(timeline.scene(String.valueOf(file.getFileName()), floor));
    }
  }

  private Report check(
      LogReader log, RunState runState, RoundRange range, Journal counter, Terminal terminal)
      throws InterruptedException {
    Transcript lines = new Transcript(runState, robot, json ? terminal::notice : terminal::print);
    boolean worded = transcript || (robot != null && export.files().isEmpty()) || isRangeAlone();
    Set<String> steppers = new HashSet<>();
    Journal onlooker =
        entry -> {
          if (robot != null && entry.hasStepped()) {
            steppers.add(runState.seats().get(entry.getStepped().getSeat()).label());
          }
          if (!worded) {
            terminal.progress(runState::progress);
          }
        };
    Journal shown = range.filter(runState, worded ? lines.and(counter) : counter);
    Report report =
        new Report(log.scenario(), runState::outcome, terminal, json).vouching(runState::vouched);
    report.ifItFails(() -> new Replay(runState).play(log, onlooker.and(shown)));
    if (range.first() > runState.round()) {
      throw new BadInputException(
          "The log ends in round %d, before round %d.".formatted(runState.round(), range.first()));
    }
    if (robot != null && !steppers.contains(robot)) {
      throw new BadInputException(
          "No robot named '%s' takes a step in this log. Its robots are: %s."
              .formatted(
                  robot,
                  runState.seats().stream()
                      .limit(12)
                      .map(Seat::label)
                      .collect(Collectors.joining(", "))));
    }
    terminal.notice("Every step in the log is the one that the controller takes.");
    if (!runState.isFinished()) {
      terminal.warn(
          "The log ends in round %d, before the run does. 'run --resume' goes on from there."
              .formatted(runState.round()));
    }
    return report;
  }

  /** Rounds that are asked for with no way to show them get the transcript. */
  private boolean isRangeAlone() {
    return rounds != null && export.files().isEmpty() && html == null && !watch.isWanted();
  }

  private static void conclude(RunState runState, Report report) {
    if (runState.isFinished()) {
      report.print();
    } else {
      report.printSoFar();
    }
  }
}
