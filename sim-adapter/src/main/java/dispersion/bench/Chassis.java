package dispersion.bench;

import dispersion.kit.Kit;
import java.util.Random;

/** A round body on two sides of wheels. It is as fast as its kit says, but for the noise. */
final class Chassis {
  /** Below this power a geared motor does not turn. */
  private static final double DEAD_POWER = 0.08;

  /** The time in which a wheel makes up 63% of a change of speed. */
  private static final double LAG_SECONDS = 0.06;

  private static final double SLIP_SECONDS = 0.2;
  private static final double AT_REST_METRES_PER_SECOND = 1e-4;

  private static final class Side {
    double gain;
    double grip = 1;
    double power;
    double metresPerSecond;
  }

  private final Side left = new Side();
  private final Side right = new Side();
  private final double topMetresPerSecond;

  /** Wider than the wheels stand on a robot that skids to turn. */
  private final double trackMetres;

  private final double slip;
  private final Random random;
  private double untilSlipSeconds;
  private volatile Pose pose;

  Chassis(Pose pose, Kit.Gait gait, Noise noise, Random random) {
    this.pose = pose;
    this.random = random;
    slip = noise.wheelSlip();
    topMetresPerSecond = gait.metresPerSecond() / effort(gait.drivePower());
    trackMetres =
        2 * topMetresPerSecond * effort(gait.turnPower()) / Math.toRadians(gait.degreesPerSecond());
    double lean = noise.motorMismatch() / 2 * (random.nextBoolean() ? 1 : -1);
    left.gain = 1 + lean;
    right.gain = 1 - lean;
  }

  private static double effort(double power) {
    return Math.signum(power) * Math.max(0, Math.abs(power) - DEAD_POWER) / (1 - DEAD_POWER);
  }

  Pose pose() {
    return pose;
  }

  /** As by a hand. */
  void carryTo(Pose elsewhere) {
    pose = elsewhere;
  }

  void power(double leftPower, double rightPower) {
    left.power = leftPower;
    right.power = rightPower;
  }

  boolean isPowered() {
    return left.power != 0 || right.power != 0;
  }

  /** Rolls for a few milliseconds. Returns whether it moved. */
  boolean roll(double seconds) {
    if (!isPowered()
        && Math.abs(left.metresPerSecond) + Math.abs(right.metresPerSecond)
            < AT_REST_METRES_PER_SECOND) {
      return false;
    }
    untilSlipSeconds -= seconds;
    if (untilSlipSeconds <= 0) {
      untilSlipSeconds = SLIP_SECONDS;
      left.grip = 1 - slip * random.nextDouble();
      right.grip = 1 - slip * random.nextDouble();
    }
    double leftMetres = roll(left, seconds);
    double rightMetres = roll(right, seconds);
    Pose from = pose;
    pose =
        new Pose(
            from.ahead((leftMetres + rightMetres) / 2),
            from.radians() + (rightMetres - leftMetres) / trackMetres);
    return true;
  }

  private double roll(Side side, double seconds) {
    double wanted = topMetresPerSecond * side.gain * effort(side.power);
    side.metresPerSecond += (wanted - side.metresPerSecond) * seconds / (LAG_SECONDS + seconds / 2);
    return side.metresPerSecond * side.grip * seconds;
  }
}
