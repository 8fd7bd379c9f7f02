package dispersion.pilot;

import dispersion.RunFailedException;
import dispersion.device.Board;
import dispersion.device.Devices;
import dispersion.kit.Kit;
import dispersion.marker.Measures;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Measures a robot's turning rate, speed and trim. It starts on a straight line, about half a metre
 * outside a stop bar, facing the junction. It spins on the spot, and then drives to the disc.
 */
public final class Calibration {
  /** The sensor meets a straight line twice in a turn. */
  private static final int HALF_TURNS = 4;

  /** The profile's figures may be far out, so the limits are wide. */
  private static final double SPIN_LIMIT_DEGREES = 900;

  private static final double DRIVE_LIMIT_METRES = 3;

  private Calibration() {}

  /** Returns the profile's new values by key. */
  public static Map<String, String> measure(Board board, Kit kit) {
    Devices devices = new Devices(board, kit);
    Guard guard = Guard.watching(devices);
    try {
      return guard.supervise(() -> measure(new Drive(devices, guard), kit));
    } finally {
      guard.close();
    }
  }

  private static Map<String, String> measure(Drive drive, Kit kit) {
    drive.rest();
    require(drive.isOnTape());
    // The first two crossings get it up to speed, and leave it facing as it did.
    spinHalfTurns(drive, 2);
    double spinStart = drive.secondsDriven();
    spinHalfTurns(drive, HALF_TURNS);
    double degreesPerSecond = 180 * HALF_TURNS / (drive.secondsDriven() - spinStart);
    drive.rest();

    double driveStart = drive.secondsDriven();
    require(drive.follow(DRIVE_LIMIT_METRES) == Drive.End.BAR);
    double atBar = drive.secondsDriven();
    require(drive.follow(DRIVE_LIMIT_METRES) == Drive.End.BAR);
    double metres = Measures.BAR_DISTANCE + Measures.TAPE_WIDTH / 2 - Journey.discEdgeMetres(kit);

    Map<String, String> values = new LinkedHashMap<>();
    values.put(
        "drive.speed",
        String.format(Locale.ROOT, "%.3f", metres / (drive.secondsDriven() - atBar)));
    values.put(
        "drive.trim",
        String.format(
            Locale.ROOT, "%.3f", drive.steeringSeconds() / (drive.secondsDriven() - driveStart)));
    values.put("turn.rate", String.format(Locale.ROOT, "%.0f", degreesPerSecond));
    return values;
  }

  private static void spinHalfTurns(Drive drive, int count) {
    for (int half = 0; half < count; half++) {
      drive.spin(45);
      require(drive.spinToLine(SPIN_LIMIT_DEGREES));
    }
  }

  private static void require(boolean found) {
    if (!found) {
      throw new RunFailedException(
          "The robot lost the line. Put it on a line, half a metre outside a stop bar and facing"
              + " the junction. If it does not move, raise drive.power and turn.power.");
    }
  }
}
