package dispersion.pilot;

import dispersion.RunFailedException;
import dispersion.device.Board;
import dispersion.device.Devices;
import dispersion.kit.Kit;
import dispersion.marker.Marker;
import dispersion.marker.Measures;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * Measures a robot's turning rate, steering gains, speed and trim. It starts on an edge, half way
 * between its stop bars. It spins on the spot at two powers, and then drives to the disc ahead.
 */
public final class Calibration {
  /** The sensor meets a straight line twice in a turn. */
  private static final int HALF_TURNS = 4;

  /** The profile's figures may be far out, so the limits are wide. */
  private static final double SPIN_LIMIT_DEGREES = 900;

  private static final double DRIVE_LIMIT_METRES = 3;

  /** The second spin's power differs from the profile's by this much. */
  private static final double POWER_STEP = 0.08;

  private final Drive drive;
  private final Kit kit;

  private final MarkerReader markers;

  private Calibration(Devices devices, MotorInterlock interlock) {
    drive = new Drive(devices, interlock);
    markers = new MarkerReader(devices, drive);
    kit = devices.kit();
  }

  /** Returns the profile's new values by key. */
  public static Map<String, String> measure(Board board, Kit kit) {
    Devices devices = new Devices(board, kit);
    MotorInterlock interlock = MotorInterlock.watching(devices);
    try {
      return interlock.supervise(new Calibration(devices, interlock)::measure);
    } finally {
      interlock.close();
    }
  }

  private Map<String, String> measure() {
    drive.rest();
    require(drive.isOnTape());
    Kit.Gait gait = kit.gait();
    double power = gait.turnPower();
    double otherPower = power + POWER_STEP <= 1 ? power + POWER_STEP : power - POWER_STEP;
    double otherRate = spinRate(otherPower);
    double rate = spinRate(power);
    drive.rest();

    // The rate grows in a straight line with the difference in power. Scrub is where that line is
    // 0.
    double ratePerDifference = (otherRate - rate) / (2 * (otherPower - power));
    double scrub = ratePerDifference > 0 ? Math.max(0, 2 * power - rate / ratePerDifference) : 0;
    Kit.Steering steering = Kit.Steering.of(scrub, power);
    drive.use(gait, steering);

    double start = drive.secondsDriven();
    require(drive.follow(DRIVE_LIMIT_METRES) == Drive.End.BAR);
    double atBar = drive.secondsDriven();
    require(drive.follow(DRIVE_LIMIT_METRES) == Drive.End.BAR);
    double atDisc = drive.secondsDriven();
    double steered =
        drive.gentleSeconds() * (steering.gentle() - scrub)
            + drive.hardSeconds() * (steering.hard() - scrub);
    double trim = gait.trim() + steered / (atDisc - start) / (2 * gait.drivePower());
    double speed = measureSpeed(atDisc - atBar, rate, steering);

    Map<String, String> values = new LinkedHashMap<>();
    values.put("drive.speed", figure("%.3f", speed));
    values.put("drive.trim", figure("%.3f", trim));
    values.put("turn.rate", figure("%.0f", rate));
    values.put("steer.gentle", figure("%.2f", steering.gentle()));
    values.put("steer.hard", figure("%.2f", steering.hard()));
    return values;
  }

  /**
   * The bar's distance depends on the version of the floor, so the robot goes back to read its tag.
   */
  private double measureSpeed(double secondsFromBarToDisc, double rate, Kit.Steering steering) {
    DoubleUnaryOperator speed =
        barMetres ->
            (barMetres + Measures.TAPE_WIDTH / 2 - Drive.discEdgeMetres(kit))
                / secondsFromBarToDisc;
    Kit.Gait gait = kit.gait();
    double roughSpeed =
        speed.applyAsDouble((Measures.BAR_DISTANCE + Measures.FIRST_BAR_DISTANCE) / 2);
    drive.use(
        new Kit.Gait(gait.drivePower(), roughSpeed, gait.trim(), gait.turnPower(), rate), steering);
    drive.rest();
    drive.creep(-Measures.BAR_LENGTH);
    new Turns(drive).around();
    require(drive.follow(DRIVE_LIMIT_METRES) == Drive.End.BAR);
    drive.stopOverTag();
    Marker marker =
        markers
            .search()
            .orElseThrow(
                () ->
                    new RunFailedException(
                        "The robot cannot read the tag under the stop bar. Check the tag, and the"
                            + " reader's height."));
    return speed.applyAsDouble(marker.barMetres());
  }

  /** In degrees a second. It leaves the robot facing as it did. */
  private double spinRate(double power) {
    Kit.Gait gait = kit.gait();
    drive.use(
        new Kit.Gait(
            gait.drivePower(), gait.metresPerSecond(), gait.trim(), power, gait.degreesPerSecond()),
        kit.steering());
    // The first two crossings get it up to speed.
    spinHalfTurns(2);
    double start = drive.secondsDriven();
    spinHalfTurns(HALF_TURNS);
    return 180 * HALF_TURNS / (drive.secondsDriven() - start);
  }

  private void spinHalfTurns(int count) {
    for (int half = 0; half < count; half++) {
      drive.spin(35);
      require(drive.spinToLine(SPIN_LIMIT_DEGREES));
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not on the class path.
  private static String figure(String format, double value) {
    return String.format(Locale.ROOT, format, value);
  }

  private static void require(boolean found) {
    if (!found) {
      throw new RunFailedException(
          "The robot lost the line. Put it on an edge, half way between the stop bars and along"
              + " the line. If it does not move or turn, raise drive.power and turn.power.");
    }
  }
}
