package dispersion.pilot;

import java.util.ArrayList;
import java.util.List;

/**
 * Works out from echoes how far the robot may drive. A sonar misses things and hears things that
 * are not there, so no one ping is believed: an obstacle that has been heard twice is remembered,
 * and gets nearer as the robot drives, until a long run of pings has not heard it.
 */
final class Obstacles {
  /** Two echoes this close are from one obstacle. */
  private static final double SAME_OBSTACLE_METRES = 0.06;

  /**
   * With one echo in five missed, an obstacle is missed so often in a row once in ten million
   * tries.
   */
  private static final int PINGS_TO_FORGET = 10;

  private static final int PINGS_TO_FORGET_ONE_ECHO = 3;

  /** One near echo may be false. The robot goes this much further while it waits for a second. */
  private static final double DOUBT_METRES = 0.035;

  /** A ping with no echo at all is weak evidence of a clear way, and one with a far echo better. */
  private static final double UNANSWERED_PING_METRES = 0.03;

  private static final double FAR_ECHO_METRES = 0.07;
  private static final double MOST_CLEAR_METRES = 0.14;

  /** A robot that has stopped goes on once the obstacle is this much further than it stops at. */
  private static final double RELEASE_METRES = 0.02;

  /** Something that the sonar has heard, or may have. */
  private static final class Obstacle {
    double metres;
    int echoes = 1;
    int pingsUnheard;
    double drivenSinceEcho;

    Obstacle(double metres) {
      this.metres = metres;
    }

    boolean isCertain() {
      return echoes > 1;
    }
  }

  private final double stopMetres;
  private final List<Obstacle> tracked = new ArrayList<>();

  /** How much further the robot may go without another ping. */
  private double clearMetres;

  /** The pings in a row that have found the way clear since it was blocked. */
  private int clearPings = PINGS_TO_FORGET;

  Obstacles(double stopMetres) {
    this.stopMetres = stopMetres;
  }

  /** A ping, with the distance of its echo; infinite if there was none from within range. */
  void onPing(double metres) {
    tracked.forEach(obstacle -> obstacle.pingsUnheard++);
    if (Double.isFinite(metres)) {
      hear(metres);
      clearMetres = Math.min(MOST_CLEAR_METRES, Math.max(DOUBT_METRES, metres - stopMetres));
    } else {
      extend(UNANSWERED_PING_METRES);
    }
    tracked.removeIf(
        obstacle ->
            obstacle.pingsUnheard
                >= (obstacle.isCertain() ? PINGS_TO_FORGET : PINGS_TO_FORGET_ONE_ECHO));
    if (isBlocked()) {
      boolean heardNear =
          tracked.stream()
              .anyMatch(
                  obstacle ->
                      obstacle.isCertain()
                          && obstacle.pingsUnheard == 0
                          && obstacle.metres < stopMetres + RELEASE_METRES);
      clearPings = heardNear ? 0 : clearPings + 1;
    }
    checkDistance();
  }

  /** The last ping's echo has come after all, from beyond the range. */
  void onFarEcho() {
    extend(FAR_ECHO_METRES - UNANSWERED_PING_METRES);
  }

  void onDriven(double metres) {
    clearMetres -= metres;
    for (Obstacle obstacle : tracked) {
      obstacle.metres -= metres;
      obstacle.drivenSinceEcho += metres;
    }
    checkDistance();
  }

  /** The robot faces another way, of which it knows nothing. */
  void onTurned() {
    tracked.clear();
    clearMetres = 0;
    clearPings = PINGS_TO_FORGET;
  }

  /** Whether something is in the way, or has been so lately that it may still be. */
  boolean isBlocked() {
    return clearPings < PINGS_TO_FORGET;
  }

  /**
   * Whether the robot should stand until the next ping, as it has driven as far as it could see.
   */
  boolean isInDoubt() {
    return clearMetres <= 0
        || tracked.stream()
            .anyMatch(
                obstacle ->
                    obstacle.metres < stopMetres && obstacle.drivenSinceEcho > DOUBT_METRES);
  }

  /** The distance of the nearest obstacle that is certainly there; infinite if there is none. */
  double nearestMetres() {
    double nearest = Double.POSITIVE_INFINITY;
    for (Obstacle obstacle : tracked) {
      nearest = obstacle.isCertain() ? Math.min(nearest, obstacle.metres) : nearest;
    }
    return nearest;
  }

  private void hear(double metres) {
    for (Obstacle obstacle : tracked) {
      if (Math.abs(obstacle.metres - metres) < SAME_OBSTACLE_METRES) {
        obstacle.metres = metres;
        obstacle.echoes++;
        obstacle.pingsUnheard = 0;
        obstacle.drivenSinceEcho = 0;
        return;
      }
    }
    tracked.add(new Obstacle(metres));
  }

  private void extend(double metres) {
    clearMetres = Math.min(MOST_CLEAR_METRES, Math.max(0, clearMetres) + metres);
  }

  private void checkDistance() {
    if (!isBlocked() && nearestMetres() < stopMetres) {
      clearPings = 0;
    }
  }
}
