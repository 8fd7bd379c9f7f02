package dispersion.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.floor.Junction;
import dispersion.link.MoveException;
import dispersion.pilot.Pi4jHardware;
import dispersion.track.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(strings = {"freenove-4wd", "two-wheeler"})
class DrivingTest {
  @Parameter String kit;

  @Test
  void aRobotLeavesByEveryPortAndReadsWhereItCameIn() {
    try (Rig rig = new Rig(kit)) {
      EmulatedPi pi = rig.park(0, 3);
      Pi4jHardware robot = rig.routed(pi, 0, 0, 0);
      for (int port = 0; port < 4; port++) {
        robot.route(rig.move(0, port, port % 2));
        robot.move(port);
        rig.assertParked(pi, port + 1, port % 2);
        assertThat(robot.degree()).isOne();

        robot.route(rig.move(port + 1, 0, port));
        robot.move(0);
        rig.assertParked(pi, 0, port);
        assertThat(List.of(robot.degree(), robot.entryPort().orElseThrow()))
            .containsExactly(4, port);
      }
    }
  }

  @Test
  void aRobotThatRebootsAnywhereOnItsWayFinishesTheMove() {
    List<Pose> poses = new ArrayList<>();
    try (Rig rig = new Rig(kit)) {
      EmulatedPi pi = rig.park(0, 2);
      pi.time.every(700, () -> poses.add(pi.pose()));
      rig.routed(pi, 0, 0, 3).move(0);
    }
    assertThat(poses).hasSizeGreaterThan(40);
    for (Pose pose : poses) {
      try (Rig rig = new Rig(kit)) {
        // Its neighbours across both rows are in their bays.
        rig.park(0, 3);
        rig.park(1, 2);
        EmulatedPi pi = rig.put(pose);
        assertThatCode(() -> rig.routed(pi, 0, 0, 3).move(0))
            .as("from " + pose)
            .doesNotThrowAnyException();
        rig.assertParked(pi, 1, 3);
        assertThat(rig.bench.collisions()).isZero();
      }
    }
  }

  @Test
  void withoutTrafficControlRobotsCollide() throws InterruptedException {
    try (Rig rig = new Rig(kit)) {
      // Two leaves send a robot to the centre at once, and the sonar does not look sideways.
      List<EmulatedPi> pis = List.of(rig.park(2, 0), rig.park(3, 0));
      List<Pi4jHardware> robots =
          List.of(rig.routed(pis.get(0), 2, 0, 0), rig.routed(pis.get(1), 3, 0, 1));
      CountDownLatch ended = new CountDownLatch(2);
      pis.forEach(rig.bench.convoy::enter);
      for (int i = 0; i < 2; i++) {
        Pi4jHardware robot = robots.get(i);
        pis.get(i)
            .time
            .every(
                10,
                () ->
                    robots.stream()
                        .filter(each -> rig.bench.collisions() > 0)
                        .forEach(Pi4jHardware::abandonMove));
        pis.get(i).time.after(60_000, robot::abandonMove);
        rig.bench
            .motion(pis.get(i))
            .execute(
                () -> {
                  try {
                    robot.move(0);
                  } catch (MoveException calledOff) {
                    // Once they have collided, there is no more to see.
                  } finally {
                    ended.countDown();
                  }
                });
      }
      ended.await();

      assertThat(rig.bench.collisions()).isPositive();
    }
  }

  @Test
  void aSwappedTagEndsTheMoveWhereItIsRead() {
    try (Rig rig = new Rig(kit)) {
      List<Junction.Tag> tags = rig.floor.junctions().get(0).tags();
      Map<Point, NtagChip> chips = rig.bench.surface().tags();
      chips.put(tags.get(1).at(), chips.put(tags.get(2).at(), chips.get(tags.get(1).at())));
      EmulatedPi pi = rig.park(0, 0);

      assertThatThrownBy(() -> rig.routed(pi, 0, 1, 0).move(1))
          .hasMessageContaining("expected the marker of port 1, and read port 2");
      assertThat(pi.pose().at().minus(tags.get(1).at()).length()).isLessThan(0.1);
    }
  }

  @Test
  void aRobotNeedsLeaveToMoveAndABayThatExists() {
    try (Rig rig = new Rig(kit)) {
      Pi4jHardware robot = rig.routed(rig.park(0, 0), 0, 1, 2);

      assertThatThrownBy(() -> robot.move(2)).hasMessageContaining("no leave");
      assertThatThrownBy(() -> robot.move(1))
          .hasMessageContaining("sent to bay 2, and the siding there has 2");
    }
  }
}
