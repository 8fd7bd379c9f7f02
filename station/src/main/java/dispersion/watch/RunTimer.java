package dispersion.watch;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.bench.Bench;
import dispersion.clock.Overview;
import dispersion.floor.Floor;
import dispersion.sheet.ExpectedTime;
import dispersion.sim.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The time that a run has taken, and on a floor the time that it will still take. On the bench both
 * are in the time of a real floor.
 */
final class RunTimer {
  private final Scenario scenario;
  private final @Nullable Floor floor;
  private final @Nullable Bench bench;
  private @Nullable CompletableFuture<Optional<List<Duration>>> schedule;
  private @Nullable Duration began;
  private Duration elapsed = Duration.ZERO;
  private long round;
  private Duration roundBegan = Duration.ZERO;
  private boolean hasEnded;

  RunTimer(Scenario scenario, @Nullable Floor floor, @Nullable Bench bench) {
    this.scenario = scenario;
    this.floor = floor;
    this.bench = bench;
    began = bench == null ? null : bench.floorTime();
  }

  /** To be called when robots take a step, and when the run ends. */
  synchronized void tick(long inRound, boolean isEnd) {
    if (began == null) {
      began = now();
    }
    update();
    hasEnded |= isEnd;
    if (inRound != round) {
      round = inRound;
      roundBegan = elapsed;
    }
  }

  private void update() {
    if (began != null && !hasEnded) {
      elapsed = now().minus(began);
    }
  }

  private Duration now() {
    return bench == null ? Duration.ofNanos(System.nanoTime()) : bench.floorTime();
  }

  synchronized void describe(ObjectNode json, List<Overview.SeatStatus> seats) {
    update();
    json.put("elapsedSeconds", elapsed.toSeconds()).put("isFloorTime", bench != null);
    boolean allOnTape =
        seats.stream()
            .allMatch(status -> status.position() != null && !status.position().way().isEmpty());
    if (allOnTape && !hasEnded) {
      schedule().flatMap(this::left).ifPresent(left -> json.put("leftSeconds", left.toSeconds()));
    }
  }

  /** Real coins are not those of the estimate, so a random walk has one only on the bench. */
  private Optional<List<Duration>> schedule() {
    Floor known = floor;
    if (known == null || (bench == null && !scenario.algorithm().rooted())) {
      return Optional.empty();
    }
    if (schedule == null) {
      schedule =
          CompletableFuture.supplyAsync(() -> ExpectedTime.byRound(known, scenario))
              .exceptionally(failedAlgorithm -> Optional.empty());
    }
    return schedule.getNow(Optional.empty());
  }

  private Optional<Duration> left(List<Duration> roundStarts) {
    long present = Math.max(1, round);
    if (present >= roundStarts.size()) {
      return Optional.empty();
    }
    Duration expected = roundStarts.get((int) present - 1).plus(elapsed.minus(roundBegan));
    Duration roundEnd = roundStarts.get((int) present);
    Duration done = expected.compareTo(roundEnd) < 0 ? expected : roundEnd;
    return Optional.of(roundStarts.get(roundStarts.size() - 1).minus(done));
  }
}
