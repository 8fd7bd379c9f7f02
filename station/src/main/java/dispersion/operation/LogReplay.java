package dispersion.operation;

import dispersion.BadInputException;
import dispersion.clock.Journal;
import dispersion.clock.RunState;
import dispersion.clock.Seat;
import dispersion.command.Output;
import dispersion.console.RunReport;
import dispersion.console.Terminal;
import dispersion.fleet.RunFloors;
import dispersion.floor.Floor;
import dispersion.log.LogReader;
import dispersion.log.Replay;
import dispersion.log.RoundRange;
import dispersion.log.Transcript;
import dispersion.watch.Dashboard;
import dispersion.watch.ReplayTimeline;
import dispersion.watch.Scene;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks a log against the controller, and shows it in the ways that are wanted. */
public final class LogReplay {
  /**
   * What is to be shown of the log. All of it is checked.
   *
   * @param robot null for all
   * @param html null for no page in a file
   */
  public record Wanted(
      RoundRange range,
      boolean transcript,
      @Nullable String robot,
      @Nullable Path html,
      TableExport tables,
      boolean json) {}

  private final Path file;
  private final Wanted wanted;
  private final Terminal terminal;

  public LogReplay(Path file, Wanted wanted, Terminal terminal) {
    this.file = file;
    this.wanted = wanted;
    this.terminal = terminal;
  }

  /** With a dashboard, it returns at Ctrl-C. */
  public void run(LogReader log, @Nullable Dashboard dashboard) throws InterruptedException {
    RoundRange range = wanted.range();
    Path html = wanted.html();
    boolean hasPage = html != null || dashboard != null;
    if (hasPage) {
      Scene.requireSmallEnough(log.scenario().track());
    }
    LongAdder entries = new LongAdder();
    RunState runState = new RunState(log.scenario());
    RunReport report = check(log, runState, range, entry -> entries.increment());
    wanted.tables().write(new TableExport.Selection(file, range, wanted.robot()), terminal);
    String page = hasPage ? timeline(range, entries.sum(), runState.round()) : "";
    if (html != null) {
      Output.write(html, page);
      terminal.notice("Wrote " + html);
    }
    // Only now, as it throws for a run that ended badly, and that is most worth looking at.
    if (!wanted.tables().isPiped()) {
      conclude(runState, report);
    }
    if (dashboard != null) {
      terminal.notice("Watch at " + dashboard.show(page));
      terminal.awaitCtrlC();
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

  private RunReport check(LogReader log, RunState runState, RoundRange range, Journal counter)
      throws InterruptedException {
    String robot = wanted.robot();
    boolean json = wanted.json();
    Transcript lines = new Transcript(runState, robot, json ? terminal::notice : terminal::print);
    boolean isTranscribed = wanted.transcript();
    Set<String> steppers = new HashSet<>();
    Journal onlooker =
        entry -> {
          if (robot != null && entry.hasStepped()) {
            steppers.add(runState.seats().get(entry.getStepped().getSeat()).label());
          }
          if (!isTranscribed) {
            terminal.progress(runState::progress);
          }
        };
    Journal shown = range.filter(runState, isTranscribed ? lines.and(counter) : counter);
    RunReport report =
        new RunReport(log.scenario(), runState::outcome, terminal, json)
            .vouching(runState::vouched);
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

  private static void conclude(RunState runState, RunReport report) {
    if (runState.isFinished()) {
      report.print();
    } else {
      report.printSoFar();
    }
  }
}
