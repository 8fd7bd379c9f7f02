package dispersion.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.format.Tracks;
import dispersion.sim.Outcome;
import dispersion.sim.Scenario;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Prints ratios, and asserts only that the runs are right. It is no part of the test suite. */
class EngineBenchmark {
  private static final int REPEATS = 7;

  private static double seconds(Runnable run) {
    long began = System.nanoTime();
    run.run();
    return (System.nanoTime() - began) / 1e9;
  }

  /** The median, after one run to warm up. */
  private static double medianSeconds(Scenario scenario) {
    assertThat(scenario.simulate().dispersed()).isTrue();
    return DoubleStream.generate(() -> seconds(scenario::simulate))
        .limit(REPEATS)
        .sorted()
        .skip(REPEATS / 2)
        .findFirst()
        .orElseThrow();
  }

  @Test
  void besideJBotSim() {
    Scenario warmUp = Scenario.on(Tracks.open("grid:8x8"));
    assertThat(new JBotSimRun(warmUp).run()).isEqualTo(warmUp.simulate());
    Scenario scenario = Scenario.on(Tracks.open("grid:16x16"));
    Outcome expected = scenario.simulate();

    double theirs = seconds(() -> assertThat(new JBotSimRun(scenario).run()).isEqualTo(expected));
    double ours = medianSeconds(scenario);

    System.out.printf(
        "256 robots: JBotSim %.1f s, simulate %.3f s, ratio %.0f%n", theirs, ours, theirs / ours);
  }

  @Test
  void timePerMove() {
    Scenario large = Scenario.on(Tracks.open("grid:64x64"));
    Scenario small = Scenario.on(Tracks.open("grid:20x20"));

    double largeNanos = 1e9 * medianSeconds(large) / large.simulate().moves();
    double smallNanos = 1e9 * medianSeconds(small) / small.simulate().moves();

    System.out.printf(
        "A move: %.0f ns with 400 robots, %.0f ns with 4,096, ratio %.2f%n",
        smallNanos, largeNanos, largeNanos / smallNanos);
  }
}
