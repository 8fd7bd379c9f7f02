package dispersion.bench;

import static dispersion.marker.Measures.ROBOT_RADIUS;

import dispersion.track.Point;
import java.util.Random;

/** What one robot's sonar hears: the nearest body in its beam, a wall, a stray ping, or nothing. */
final class EchoModel {
  private static final double HALF_BEAM_RADIANS = Math.toRadians(15);
  private static final double LEAST_METRES = 0.02;
  private static final double FALSE_ECHO_METRES = 0.04;
  private static final double WALL_METRES = 3;

  /** Of the echoes that a thing loses, this share comes from the wall behind it instead. */
  private static final double WALL_HEARD_ANYWAY = 0.25;

  /** A robot that drives towards this one from no further is heard to ping. */
  private static final double STRAY_PING_METRES = 2;

  /** Both ping every 60 ms, so a stray ping falls within a stretch of sound this long. */
  private static final double PING_PERIOD_METRES = 10;

  private final Bench bench;
  private final Chassis own;
  private final Random random;

  /** As for a sonar on a head that has tipped back. */
  volatile boolean aimedAtCeiling;

  EchoModel(Bench bench, Chassis own, Random random) {
    this.bench = bench;
    this.own = own;
    this.random = random;
  }

  /** The distance that one ping measures, from the robot's nose; infinite if no echo comes. */
  double echoMetres() {
    Noise noise = bench.noise();
    if (random.nextDouble() < noise.sensorGlitches()) {
      return FALSE_ECHO_METRES;
    }
    Pose pose = own.pose();
    double metres = WALL_METRES;
    double strayMetres = Double.POSITIVE_INFINITY;
    for (EmulatedPi other : bench.robots()) {
      if (other.chassis.equals(own) || aimedAtCeiling) {
        continue;
      }
      double ahead = metresInBeam(pose, other.pose().at());
      metres = Math.min(metres, ahead);
      if (noise.rough()
          && other.chassis.isPowered()
          && metresInBeam(other.pose(), pose.at()) < STRAY_PING_METRES) {
        strayMetres =
            Math.min(strayMetres, LEAST_METRES + PING_PERIOD_METRES * random.nextDouble());
      }
    }
    if (random.nextDouble() < noise.sonarMisses()) {
      metres = random.nextDouble() < WALL_HEARD_ANYWAY ? WALL_METRES : Double.POSITIVE_INFINITY;
    }
    return strayMetres < Math.min(metres, WALL_METRES) ? strayMetres : metres;
  }

  private static double metresInBeam(Pose sonar, Point body) {
    Point away = body.minus(sonar.ahead(ROBOT_RADIUS));
    double bearing = Math.abs(Math.IEEEremainder(away.radians() - sonar.radians(), 2 * Math.PI));
    double halfBody = Math.asin(Math.min(1, ROBOT_RADIUS / away.length()));
    return bearing < HALF_BEAM_RADIANS + halfBody
        ? Math.max(LEAST_METRES, away.length() - ROBOT_RADIUS)
        : Double.POSITIVE_INFINITY;
  }
}
