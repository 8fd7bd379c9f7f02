package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.clock.OperatorGate;
import dispersion.clock.RunState;
import dispersion.operation.OperatorPrompt;
import dispersion.operation.RunSeries;
import dispersion.proto.Controls;
import dispersion.track.Track;
import dispersion.watch.Scene;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How the operator wants to steer and see a run. */
final class RunOptions {
  private static final Duration WATCHABLE_PACE = Duration.ofMillis(600);

  @Mixin WatchOptions watch;
  @Mixin LimitOption limit;
  @Mixin RepeatOptions repeat;

  @Option(
      names = "--pace",
      paramLabel = "SECONDS",
      description = "The least time for a round. Default: 0, or 0.6 with --watch.")
  @Nullable Double pace;

  @Option(names = "--paused", description = "With --watch: wait for the page's start button.")
  boolean paused;

  @Option(
      names = "--go",
      description = "Let real robots drive as soon as all have joined, without asking.")
  boolean go;

  @Option(names = "--json", description = "Print the result of each run as one JSON object.")
  boolean json;

  /** Refuses wrong options before anything has been started. */
  void check(Track track) {
    OperatorGate.requirePace(requireNonNullElse(pace, 0.0));
    limit.check();
    repeat.runs();
    if (watch.isWanted()) {
      Scene.requireSmallEnough(track);
    } else if (paused) {
      throw new BadInputException("--paused needs --watch, where the start button is.");
    }
  }

  /** The controls as the log has them, but for those that this command line sets. */
  private OperatorGate firstGate(Controls recorded) {
    OperatorGate gate =
        new OperatorGate(watch.isWanted() ? WATCHABLE_PACE : Duration.ZERO, recorded);
    if (pace != null) {
      gate.pace(OperatorGate.requirePace(pace));
    }
    if (go) {
      gate.playUnlessHalted();
    }
    if (paused) {
      gate.pause();
    }
    if (watch.isWanted() || OperatorPrompt.HAS_KEYBOARD) {
      gate.attend();
    }
    return gate;
  }

  RunSeries.Settings settings(String title, RunState first) {
    return new RunSeries.Settings(
        title,
        repeat.runs(),
        repeat.gather,
        limit.on(first.scenario().track()),
        json,
        firstGate(first.controls()));
  }
}
