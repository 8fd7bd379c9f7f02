package dispersion.bench;

import dispersion.kit.Kit;
import java.util.Random;

/** A round body on two sides of wheels. It is as fast as its kit says, but for the noise. */
final class Chassis {
  /** Below this power a geared motor does not turn. */
  private static final double DEAD_POWER = 0.08;

  /** The time in which a wheel makes up 63% of a change of speed. */
  private static final double LAG_SECONDS = 0.06;

  /** A battery has lost all that it will after so much driving, which is within any real run. */
  private static final double SAG_SECONDS = 60;

  private static final double SLIP_SECONDS = 0.2;
  private static final double AT_REST_METRES_PER_SECOND = 1e-4;

  private static final class Side {
    double gain;
    double grip = 1;
    double power;

    /** The power as the wheel has felt it so far. */
    double laggingPower;

    double metresPerSecond;
  }

  private final Side left = new Side();
  private final Side right = new Side();
  private final double topMetresPerSecond;

  /** Wider than the wheels stand on a robot that skids to turn. */
  private final double trackMetres;

  private final Noise noise;
  private final Random random;
  private double untilSlipSeconds;
  private double drivenSeconds;
  private volatile double firstCharge = 1;
  private volatile Pose pose;

  Chassis(Pose pose, Kit.Gait gait, Noise noise, Random random) {
    this.pose = pose;
    this.random = random;
    this.noise = noise;
    topMetresPerSecond = gait.metresPerSecond() / effectivePower(gait.drivePower());
    // A robot that cannot turn at its turning power has no rate to go by.
    double spinShare = Math.max(0.1, turningShare(2 * gait.turnPower()));
    trackMetres =
        2
            * topMetresPerSecond
            * effectivePower(gait.turnPower())
            * spinShare
            / Math.toRadians(gait.degreesPerSecond());
    double lean = noise.motorMismatch() / 2 * (random.nextBoolean() ? 1 : -1);
    left.gain = 1 + lean;
    right.gain = 1 - lean;
  }

  private static double effectivePower(double power) {
    return Math.signum(power) * Math.max(0, Math.abs(power) - DEAD_POWER) / (1 - DEAD_POWER);
  }

  /** How much of a difference in power turns the robot. The rest drags its wheels sideways. */
  private double turningShare(double difference) {
    return difference > noise.scrub() ? 1 - noise.scrub() / difference : noise.scrub() == 0 ? 1 : 0;
  }

  /** The battery's voltage, and so the speed, as a share of a full one's. */
  double charge() {
    return firstCharge * (1 - noise.sag() * Math.min(1, drivenSeconds / SAG_SECONDS));
  }

  void changeBattery(double charge) {
    firstCharge = charge;
    drivenSeconds = 0;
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
      left.grip = 1 - noise.wheelSlip() * random.nextDouble();
      right.grip = 1 - noise.wheelSlip() * random.nextDouble();
    }
    drivenSeconds += seconds;
    double leftMetres = roll(left, seconds);
    double rightMetres = roll(right, seconds);
    Pose from = pose;
    double turning = turningShare(Math.abs(right.laggingPower - left.laggingPower));
    pose =
        new Pose(
            from.ahead((leftMetres + rightMetres) / 2),
            from.radians() + turning * (rightMetres - leftMetres) / trackMetres);
    return true;
  }

  private double roll(Side side, double seconds) {
    double wanted = topMetresPerSecond * charge() * side.gain * effectivePower(side.power);
    double share = seconds / (LAG_SECONDS + seconds / 2);
    side.metresPerSecond += (wanted - side.metresPerSecond) * share;
    side.laggingPower += (side.power - side.laggingPower) * share;
    return side.metresPerSecond * side.grip * seconds;
  }
}
