package dispersion.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.device.HcSr04;
import dispersion.floor.Tape;
import dispersion.marker.Measures;
import dispersion.pilot.Pi4jHardware;
import dispersion.proto.Hello;
import dispersion.track.Point;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever goes wrong, the wheels lose their power within 100 ms of virtual time. */
@ParameterizedClass
@ValueSource(strings = {"freenove-4wd", "two-wheeler"})
class SafetyTest {
  @Parameter String kit;

  @AutoClose Rig rig;
  private EmulatedPi pi;
  private Pi4jHardware robot;

  /** When the cause could first be known, and when the wheels were next found without power. */
  private long causeMillis = -1;

  private long offMillis = -1;

  private void setOut(Noise noise, UnaryOperator<List<Tape>> taping) {
    rig = new Rig(kit, noise, taping);
    pi = rig.park(0, 0);
    robot = rig.routed(pi, 0, 0, 0);
    pi.time.every(
        1,
        () -> {
          if (causeMillis >= 0 && offMillis < 0 && !pi.chassis.isPowered()) {
            offMillis = pi.time.millis();
          }
        });
  }

  private void setOut() {
    setOut(Noise.NONE, tapes -> tapes);
  }

  /** Brings the cause about when the line sensors have come that far along the edge, at speed. */
  private void onTheEdgeAt(double metres, Runnable cause) {
    pi.time.every(
        1,
        () -> {
          Point sensors = pi.pose().ahead(rig.kit.line().aheadMetres());
          if (causeMillis < 0 && sensors.x() > metres && Math.abs(sensors.y()) < 0.05) {
            assertThat(pi.chassis.isPowered()).isTrue();
            causeMillis = pi.time.millis();
            cause.run();
          }
        });
  }

  private void assertStoppedInTime(long detectionMillis) {
    pi.time.sleepMillis(2);
    assertThat(causeMillis).isPositive();
    assertThat(offMillis - causeMillis).isBetween(0L, detectionMillis + 100);
  }

  private void assertFault(String words, long detectionMillis) {
    assertThatThrownBy(() -> robot.move(0)).hasMessageContaining(words);
    assertStoppedInTime(detectionMillis);
    assertThat(pi.chassis.isPowered()).isFalse();
  }

  /** The robot stands, says why, and finishes its move once the cause is gone. */
  private void assertHold(Runnable cause, Runnable remedy, String words, long detectionMillis) {
    Hello.Builder hello = Hello.newBuilder().setReady(true);
    onTheEdgeAt(
        0.6,
        () -> {
          cause.run();
          pi.time.after(
              2_000,
              () -> {
                assertThat(pi.chassis.isPowered()).isFalse();
                robot.introduce(hello);
                remedy.run();
              });
        });

    robot.move(0);

    assertStoppedInTime(detectionMillis);
    assertThat(hello.getHeld()).contains(words);
    rig.assertParked(pi, 1, 0);
  }

  private void press() {
    pi.circuit.buttonDown = true;
    pi.time.after(200, () -> pi.circuit.buttonDown = false);
  }

  @Test
  void aLostLine() {
    setOut(
        Noise.NONE,
        tapes ->
            Stream.concat(
                    Stream.of(new Tape(new Point(0, 0), new Point(0.6, 0))), tapes.stream().skip(1))
                .toList());
    // The line counts as lost after 5 cm of blank floor.
    onTheEdgeAt(0.65, () -> {});

    assertFault("lost the line", 0);
  }

  @Test
  void anObstacle() {
    setOut();
    EmulatedPi other = rig.put(new Pose(new Point(0, -20), 0));
    // It takes two pings to be sure.
    assertHold(
        () -> other.chassis.carryTo(new Pose(pi.pose().ahead(2 * Measures.ROBOT_RADIUS + 0.07), 0)),
        () -> other.chassis.carryTo(new Pose(new Point(0, -20), 0)),
        "in its way",
        HcSr04.PERIOD_MILLIS);
    assertThat(rig.bench.collisions()).isZero();
  }

  @Test
  void anUnreadableMarker() {
    setOut();
    Point tag = rig.floor.junctions().get(0).tags().get(0).at();
    rig.bench.surface().tags().remove(tag);

    assertThatThrownBy(() -> robot.move(0))
        .hasMessageContaining("cannot read the marker of port 0");
    // Tags are read at rest, so the motors are off before the last retry has failed.
    assertThat(pi.chassis.isPowered()).isFalse();
    assertThat(pi.pose().at().minus(tag).length()).isLessThan(0.1);
  }

  @Test
  void theButton() {
    setOut();
    assertHold(this::press, this::press, "stop button", 0);
  }

  @Test
  void aStopCommandOrALostLink() {
    setOut();
    assertHold(
        () -> robot.hold("the station has stopped the fleet"),
        robot::release,
        "stopped the fleet",
        0);
  }

  @Test
  void anException() {
    setOut();
    onTheEdgeAt(
        0.6,
        () ->
            pi.circuit.beforeLineRead =
                () -> {
                  throw new IllegalStateException("the pin is gone");
                });

    assertFault("the pin is gone", 0);
  }

  @Test
  void aSignal() {
    setOut();
    onTheEdgeAt(0.6, robot::close);

    assertFault("program was stopped", 0);
  }

  @Test
  void aStalledControlLoop() {
    setOut();
    onTheEdgeAt(0.6, () -> pi.circuit.beforeLineRead = () -> pi.time.sleepMillis(3_000));

    // A loop counts as stalled after 150 ms.
    assertFault("control loop stalled", 150);
  }
}
