package dispersion.pilot;

import dispersion.device.Devices;
import dispersion.device.LineSensors;
import dispersion.device.Time;
import dispersion.kit.Kit;
import dispersion.marker.Measures;

/**
 * The control loop, and the few motions that a journey is made of. The kits have no encoders, so
 * distance and angle are the time driven, times the profile's speed. Time spent held does not
 * count.
 */
final class Drive {
  private static final int TICK_MILLIS = 5;

  /** How late the filter shows tape that has come under a sensor. */
  private static final double LAG_SECONDS = LineSensors.LAG_SAMPLES * TICK_MILLIS / 1000.0;

  /** A robot whose motors are cut rolls as far as it would drive in this time. */
  private static final double COAST_SECONDS = 0.06;

  private static final int SETTLE_TICKS = 30;
  private static final int RESTS_TO_STAND = 3;

  /**
   * Less than the sensors are ahead, so that a robot that loses the line can still spin onto it.
   */
  private static final double MOST_BLANK_METRES = 0.05;

  /** The bar or disc that the robot sets out from is not the next one. */
  private static final double LEAST_BETWEEN_BARS_METRES = 0.06;

  /** Tape that is still under all sensors this far on is a disc, and no bar. */
  private static final double LEAST_DISC_METRES = 0.04;

  /** So many pings find a thing that stands ahead, though the sonar misses some. */
  private static final int PINGS_TO_LOOK = 6;

  /** What the robot measures changes a rate of the profile by at most this factor. */
  private static final double MOST_RATE_ERROR = 1.4;

  /** Why following a line ended. */
  enum End {
    BAR,
    DISTANCE,
    LOST,
    BLOCKED
  }

  private final Kit kit;
  private final MotorInterlock interlock;
  private final LineSensors sensors;
  private final ObstacleDetector sonar;
  private final Time time;
  private Kit.Gait gait;
  private Kit.Steering steering;
  private double degreesPerSecond;
  private double degreesSpun;
  private double metresPerSecond;

  /** How far the robot believes that it has followed the last line. */
  private double followedMetres;

  private double odometerMetres;

  private LineSensors.View view = new LineSensors.View(false, false, false);

  private long tickedAtNanos;
  private boolean running;

  /** For calibration: the seconds driven so far, and the steering summed over them. */
  private double seconds;

  private double gentleSeconds;
  private double hardSeconds;

  Drive(Devices devices, MotorInterlock interlock) {
    this.interlock = interlock;
    kit = devices.kit();
    sensors = devices.lineSensors();
    sonar = new ObstacleDetector(devices);
    time = devices.board().time();
    gait = devices.kit().gait();
    steering = devices.kit().steering();
    metresPerSecond = gait.metresPerSecond();
    degreesPerSecond = gait.degreesPerSecond();
  }

  /** Follows the line. It ends with the motors running, for the next motion to take over. */
  End follow(double limitMetres) {
    return follow(limitMetres, true, LEAST_BETWEEN_BARS_METRES);
  }

  /** The same, but it gives up at an obstacle, which may be a robot that will never move. */
  End explore(double limitMetres) {
    return follow(limitMetres, false, LEAST_BETWEEN_BARS_METRES);
  }

  /** The same for a robot that has stopped anywhere, so that a bar may come at once. */
  End exploreFromAnywhere(double limitMetres) {
    return follow(limitMetres, false, 0);
  }

  private End follow(double limitMetres, boolean waits, double leastMetres) {
    double metres = 0;
    double blankMetres = 0;
    double steer = 0;
    while (metres < limitMetres) {
      if (view.isBar() && metres > leastMetres) {
        followedMetres = metres;
        return End.BAR;
      }
      if (!view.isBlank()) {
        double side = (view.left() ? 1 : 0) - (view.right() ? 1 : 0);
        steer = side * (view.middle() ? steering.gentle() : steering.hard());
      }
      double step = roll(1, steer);
      if (!waits && sonar.obstacles().isBlocked()) {
        return End.BLOCKED;
      }
      metres += step;
      blankMetres = view.isBlank() ? blankMetres + step : 0;
      if (blankMetres > MOST_BLANK_METRES) {
        return End.LOST;
      }
    }
    return End.DISTANCE;
  }

  // These take over at the moment at which following a line has found a bar.

  /** How much further the robot must go for its reader to be over the bar's tag. */
  double metresToTag() {
    return Measures.TAPE_WIDTH / 2
        + kit.line().aheadMetres()
        - readerAheadMetres()
        - LAG_SECONDS * metresPerSecond;
  }

  void stopOverTag() {
    stopBeyondBar(Measures.TAPE_WIDTH / 2 + kit.line().aheadMetres() - readerAheadMetres());
  }

  void stopOnCrossing() {
    stopBeyondBar(Measures.TAPE_WIDTH / 2 + kit.line().aheadMetres());
  }

  void stopOnDisc() {
    stopOnDisc(0);
  }

  /**
   * The disc's centre is half way across it, wherever the lines around it have blurred its edge.
   */
  private void stopOnDisc(double rolledOnDisc) {
    double toGo = kit.line().aheadMetres() - (LAG_SECONDS + COAST_SECONDS) * metresPerSecond;
    double rolled = rolledOnDisc;
    double across = rolled;
    while (rolled < across / 2 + toGo) {
      rolled += rollOn();
      across = view.isBar() ? rolled : across;
    }
    rest();
  }

  /**
   * Corrects the speed, which falls with the battery, by the way from rest on a disc to this bar.
   */
  void learnSpeed(double barMetres) {
    double trueMetres = barMetres - Measures.TAPE_WIDTH / 2 - kit.line().aheadMetres();
    double believedMetres = followedMetres - (LAG_SECONDS + COAST_SECONDS) * metresPerSecond;
    metresPerSecond =
        corrected(metresPerSecond, trueMetres / believedMetres, gait.metresPerSecond());
  }

  /** Goes half way to what one measurement says, and stays near the profile. */
  private static double corrected(double rate, double factor, double profilesRate) {
    return Math.max(
        profilesRate / MOST_RATE_ERROR,
        Math.min(profilesRate * MOST_RATE_ERROR, rate * Math.sqrt(factor)));
  }

  /** For a robot that does not know what it has found. Returns whether that is a disc. */
  boolean stopOverTagOrOnDisc() {
    double rolled = 0;
    while (view.isBar() && rolled < LEAST_DISC_METRES) {
      rolled += rollOn();
    }
    if (view.isBar()) {
      stopOnDisc(rolled);
      return true;
    }
    rest();
    creep(metresToTag() - rolled - COAST_SECONDS * metresPerSecond);
    return false;
  }

  private void stopBeyondBar(double metres) {
    creep(Math.max(0, metres - (LAG_SECONDS + COAST_SECONDS) * metresPerSecond));
  }

  /** How far from the disc's centre the sensors are when the outer two come onto it. */
  static double discEdgeMetres(Kit kit) {
    return Math.sqrt(Math.pow(Measures.DISC_RADIUS, 2) - Math.pow(kit.line().spacingMetres(), 2));
  }

  double readerAheadMetres() {
    return kit.reader().aheadMetres();
  }

  /** One tick straight ahead. Returns the metres since the tick before. */
  double rollOn() {
    return roll(1, 0);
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

  /** After a rest the robot still creeps on, by about a millimetre. This waits for that to end. */
  void standStill() {
    for (int rest = 0; rest < RESTS_TO_STAND; rest++) {
      rest();
    }
  }

  /** The same as a rest, if the robot is not at rest already. */
  void halt() {
    if (running) {
      rest();
    }
  }

  LineSensors.View view() {
    return view;
  }

  boolean isOnTape() {
    return !view.isBlank();
  }

  /** Stands, and listens for anything within that distance. */
  boolean seesSomethingWithin(double metres) {
    for (int pings = 0; pings < PINGS_TO_LOOK; ) {
      pings += sonar.listen() ? 1 : 0;
      tick(0, 0);
    }
    return sonar.obstacles().nearestMetres() < metres;
  }

  /** The angle that the robot believes it has turned on the spot so far, either way. */
  double degreesSpun() {
    return degreesSpun;
  }

  /** Corrects the turning rate, which falls with the battery, by a turn whose angle is known. */
  void learnTurn(double believedDegrees, double trueDegrees) {
    degreesPerSecond =
        corrected(degreesPerSecond, trueDegrees / believedDegrees, gait.degreesPerSecond());
  }

  /** How far the robot believes that it has driven so far, less what it has backed up. */
  double odometerMetres() {
    return odometerMetres;
  }

  double secondsDriven() {
    return seconds;
  }

  /** The seconds steered to the left less those to the right, gently and hard. */
  double gentleSeconds() {
    return gentleSeconds;
  }

  double hardSeconds() {
    return hardSeconds;
  }

  /** For calibration, which tries other powers than the profile's. */
  void use(Kit.Gait otherGait, Kit.Steering otherSteering) {
    gait = otherGait;
    steering = otherSteering;
    metresPerSecond = gait.metresPerSecond();
    degreesPerSecond = gait.degreesPerSecond();
  }

  /**
   * One tick along the floor, with the right side's power that much above the left's. Returns the
   * metres covered.
   */
  private double roll(double direction, double steer) {
    Obstacles obstacles = sonar.obstacles();
    if (direction > 0) {
      sonar.listen();
    }
    interlock.blocked(direction > 0 && obstacles.isBlocked());
    double power = direction * gait.drivePower();
    double bias = steer / 2 + power * gait.trim();
    double took =
        direction > 0 && obstacles.isInDoubt() ? tick(0, 0) : tick(power - bias, power + bias);
    if (Math.abs(steer) == steering.gentle()) {
      gentleSeconds += took * Math.signum(steer);
    } else {
      hardSeconds += took * Math.signum(steer);
    }
    double metres = took * metresPerSecond;
    obstacles.onDriven(direction * metres);
    odometerMetres += direction * metres;
    return metres;
  }

  /** One tick on the spot, which sweeps no new floor. Returns the degrees turned. */
  private double pivot(double direction) {
    interlock.blocked(false);
    sonar.obstacles().onTurned();
    double power = direction * gait.turnPower();
    double degrees = tick(-power * (1 - gait.trim()), power * (1 + gait.trim())) * degreesPerSecond;
    degreesSpun += degrees;
    return degrees;
  }

  /** Returns the seconds for which the motors ran, the sonar's and the bus's time included. */
  private double tick(double left, double right) {
    long since = running ? tickedAtNanos : time.nanos();
    running = interlock.drive(left, right);
    time.sleepMillis(TICK_MILLIS);
    view = sensors.sample();
    tickedAtNanos = time.nanos();
    double took = running ? (tickedAtNanos - since) / 1e9 : 0;
    seconds += took;
    return took;
  }
}
