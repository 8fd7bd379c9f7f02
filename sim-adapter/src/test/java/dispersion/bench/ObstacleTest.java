package dispersion.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.marker.Measures;
import dispersion.pilot.Pi4jHardware;
import dispersion.track.Point;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A robot drives at something that stands on its line, with a sonar that misses one ping in five.
 */
class ObstacleTest {
  private static final Noise DEAF =
      Noise.of("mismatch=10,slip=5,glitches=2,tags=20,misses=20,scrub=30,sag=15");
  private static final int WAIT_MILLIS = 20_000;

  /** docs/contributing.md gives the command that runs this with more trials. */
  @ParameterizedTest
  @ValueSource(strings = {"freenove-4wd", "two-wheeler"})
  void itStopsShortAndStaysThere(String kit) {
    int trials = Integer.getInteger("trials", 5);
    int touched = 0;
    double leastGap = Double.POSITIVE_INFINITY;
    for (int seed = 1; seed <= trials; seed++) {
      try (Rig rig = new Rig(kit, DEAF, seed)) {
        EmulatedPi pi = rig.park(0, 0);
        Point hub = rig.floor.junctions().get(0).centre();
        Point leaf = rig.floor.junctions().get(1).centre();
        double share = 0.45 + 0.3 * new SplittableRandom(seed).nextDouble();
        Pose thing = new Pose(hub.plus(leaf.minus(hub).times(share)), 0);
        rig.put(thing);
        Pi4jHardware robot = rig.routed(pi, 0, 0, 0);
        pi.time.every(
            100,
            () -> {
              if (gap(pi, thing) < 0.3) {
                pi.time.after(WAIT_MILLIS, robot::abandonMove);
              }
            });

        assertThatThrownBy(() -> robot.move(0)).hasMessageContaining("called off");
        touched += rig.bench.collisions() > 0 ? 1 : 0;
        leastGap = Math.min(leastGap, gap(pi, thing));
      }
    }
    System.out.printf(
        "%s: %d of %d trials touched; the least gap was %.3f m%n", kit, touched, trials, leastGap);
    assertThat(touched).isZero();
  }

  private static double gap(EmulatedPi robot, Pose thing) {
    return robot.pose().at().minus(thing.at()).length() - 2 * Measures.ROBOT_RADIUS;
  }
}
