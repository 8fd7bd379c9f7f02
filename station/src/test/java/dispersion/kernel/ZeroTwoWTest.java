package dispersion.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dispersion.kit.Kit;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The Freenove, whose motors are on I2C, on the smallest Pi. */
class ZeroTwoWTest extends RobotLifeTest {
  ZeroTwoWTest() {
    super("zero-2-w", "freenove-4wd");
  }

  @Test
  @Order(4)
  void calibrationCorrectsTheProfileThatTheRunThenUses() throws Exception {
    pi.run("sed -i 's/^drive.speed = .*/drive.speed = 0.13/' /etc/dispersion/kit.conf");
    robot.putOnEdge(0.9);

    pi.run("dispersion-robot calibrate --save /etc/dispersion/kit.conf", prompt -> "");

    Kit measured = Kit.parse("kit.conf", pi.run("cat /etc/dispersion/kit.conf"));
    assertThat(measured.gait().metresPerSecond()).isCloseTo(0.195, within(0.015));
  }
}
