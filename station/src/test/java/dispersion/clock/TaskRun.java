package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.task.Bay;
import dispersion.task.Task;
import dispersion.task.TaskClock;
import dispersion.track.Point;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;

/** A task's clock over the robots of a {@link BenchFleet}, with an operator who does as asked. */
final class TaskRun {
  final OperatorGate gate = new OperatorGate();
  final List<String> notices = new ArrayList<>();
  final List<String> requests = new ArrayList<>();
  final TaskClock clock;
  private final BenchFleet run;
  private final Duration before;

  /** The operator has not given the start. */
  TaskRun(BenchFleet run, Task task) {
    this.run = run;
    before = run.bench.floorTime();
    VirtualFleet fleet = run.fleet;
    TaskClock.Settings settings =
        new TaskClock.Settings(
            VirtualFleet.TOPICS,
            fleet.random.nextLong() | 1,
            List.of(),
            true,
            Duration.ofMinutes(5),
            fleet.layout,
            (name, bay) -> run.bench.carry(run.robots.get(name), bay.node(), bay.number()));
    fleet.station = fleet.network.connect(id -> {});
    clock = new TaskClock(fleet.station, settings, task, gate, notices::add);
    clock.start();
  }

  TaskRun go() {
    clock.steer(OperatorGate::play);
    return this;
  }

  TaskRun attended() {
    gate.attend();
    return this;
  }

  /** Runs to the end, and throws what the task has failed with. */
  TaskRun finish() {
    while (!clock.result().isDone()) {
      run.fleet.network.runUntil(() -> clock.result().isDone() || !clock.request().isEmpty());
      if (!clock.request().isEmpty()) {
        requests.add(clock.request());
        assertThat(requests).hasSizeLessThan(20);
        run.fleet.network.runFor(2_000);
        go();
      }
    }
    run.fleet.network.runUntil(() -> clock.ended().isDone());
    try {
      clock.result().join();
    } catch (CompletionException e) {
      throw (RuntimeException) e.getCause();
    }
    return this;
  }

  long seconds() {
    return run.bench.floorTime().minus(before).toSeconds();
  }

  /** By where it truly stands. */
  void assertParked(String robot, Bay bay) {
    Point tag = run.bench.floor().junctions().get(bay.node()).bay(bay.number());
    assertThat(run.robots.get(robot).pose().at().minus(tag).length())
        .as(robot + " from " + bay)
        .isLessThan(0.1);
  }
}
