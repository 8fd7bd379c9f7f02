package dispersion.pilot;

import dispersion.device.Devices;
import dispersion.device.LineSensors;
import dispersion.device.Time;
import dispersion.kit.Kit;

/**
 * The control loop, and the few motions that a journey is made of. The kits have no encoders, so
 * distance and angle are the time driven, times the profile's speed. Time spent held does not
 * count.
 */
final class Drive {
  private static final int TICK_MILLIS = 5;

  /** How long the robot goes on after tape comes under a sensor: the filter's lag, and coasting. */
  private static final double OVERRUN_SECONDS =
      LineSensors.LAG_SAMPLES * TICK_MILLIS / 1000.0 + 0.06;

  private static final int SETTLE_TICKS = 30;

  /**
   * Less than the sensors are ahead, so that a robot that loses the line can still spin onto it.
   */
  private static final double MOST_BLANK_METRES = 0.05;

  /** The bar or disc that the robot sets out from is not the next one. */
  private static final double LEAST_BETWEEN_BARS_METRES = 0.06;

  /** The share of its turning rate at which it steers, with the line half and all off centre. */
  private static final double GENTLE_STEER = 0.3;

  private static final double HARD_STEER = 0.8;

  /** Why following a line ended. */
  enum End {
    BAR,
    DISTANCE,
    LOST
  }

  private final Guard guard;
  private final LineSensors sensors;
  private final Lookout lookout;
  private final Time time;
  private final Kit.Gait gait;

  private LineSensors.View view = new LineSensors.View(false, false, false);

  private long tickedAtNanos;
  private boolean running;

  /** For calibration: the seconds driven so far, and the steering summed over them. */
  private double seconds;

  private double steering;

  Drive(Devices devices, Guard guard) {
    this.guard = guard;
    sensors = devices.lineSensors();
    lookout = new Lookout(devices);
    time = devices.board().time();
    gait = devices.kit().gait();
  }

  /** Follows the line. It ends with the motors running, for the next motion to take over. */
  End follow(double limitMetres) {
    double metres = 0;
    double blankMetres = 0;
    double steer = 0;
    while (metres < limitMetres) {
      if (view.isBar() && metres > LEAST_BETWEEN_BARS_METRES) {
        return End.BAR;
      }
      if (!view.isBlank()) {
        double side = (view.left() ? 1 : 0) - (view.right() ? 1 : 0);
        steer = side * (view.middle() ? GENTLE_STEER : HARD_STEER);
      }
      double step = roll(1, steer);
      metres += step;
      blankMetres = view.isBlank() ? blankMetres + step : 0;
      if (blankMetres > MOST_BLANK_METRES) {
        return End.LOST;
      }
    }
    return End.DISTANCE;
  }

  /** Comes to rest that far beyond the edge of the bar that {@link #follow} has just found. */
  void stopBeyondBar(double metres) {
    creep(Math.max(0, metres - OVERRUN_SECONDS * gait.metresPerSecond()));
  }

  /** Drives straight, or back if negative, and comes to rest. */
  void creep(double metres) {
    for (double left = Math.abs(metres); left > 0; ) {
      left -= roll(Math.signum(metres), 0);
    }
    rest();
  }

  /** Turns on the spot, counter-clockwise if positive. It ends with the motors running. */
  void spin(double degrees) {
    for (double left = Math.abs(degrees); left > 0; ) {
      left -= pivot(Math.signum(degrees));
    }
  }

  /** Turns until the middle sensor comes onto tape, or gives up after that angle. */
  boolean spinToLine(double limitDegrees) {
    for (double left = Math.abs(limitDegrees); left > 0; ) {
      boolean wasOnTape = view.middle();
      left -= pivot(Math.signum(limitDegrees));
      if (view.middle() && !wasOnTape) {
        return true;
      }
    }
    return false;
  }

  /** Stops, and waits for the robot and the sensors' filter to settle. */
  void rest() {
    for (int tick = 0; tick < SETTLE_TICKS; tick++) {
      tick(0, 0);
    }
  }

  boolean isOnTape() {
    return !view.isBlank();
  }

  boolean seesSomethingAhead() {
    return lookout.seesSomething();
  }

  double secondsDriven() {
    return seconds;
  }

  double steeringSeconds() {
    return steering;
  }

  /** One tick along the floor. Returns the metres covered. */
  private double roll(double direction, double steer) {
    guard.blocked(direction > 0 && lookout.isBlocked());
    double power = direction * gait.drivePower();
    double bias = steer * gait.turnPower() / gait.drivePower() + gait.trim();
    double took = tick(power * (1 - bias), power * (1 + bias));
    steering += took * bias;
    return took * gait.metresPerSecond();
  }

  /** One tick on the spot, which sweeps no new floor. Returns the degrees turned. */
  private double pivot(double direction) {
    guard.blocked(false);
    double power = direction * gait.turnPower();
    return tick(-power * (1 - gait.trim()), power * (1 + gait.trim())) * gait.degreesPerSecond();
  }

  /** Returns the seconds for which the motors ran, the sonar's and the bus's time included. */
  private double tick(double left, double right) {
    long since = running ? tickedAtNanos : time.nanos();
    running = guard.drive(left, right);
    time.sleepMillis(TICK_MILLIS);
    view = sensors.sample();
    tickedAtNanos = time.nanos();
    double took = running ? (tickedAtNanos - since) / 1e9 : 0;
    seconds += took;
    return took;
  }
}
