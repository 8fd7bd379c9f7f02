package dispersion.link;

import dispersion.proto.Route;
import dispersion.proto.TripProgress;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Has a body drive the trips that routes give it. Routes may come again, late or out of order, so
 * it keeps the most that it has been cleared for. A trip outlasts a change of clock.
 */
final class TripFollower {
  /** Is told on the bus's thread. Only a trip that makes a move ends in an arrival. */
  interface Listener extends MoveRunner.Listener {
    void progressed(TripProgress progress);
  }

  private final Bus bus;
  private final Body body;
  private final Executor motion;
  private final Listener listener;
  private Route route = Route.getDefaultInstance();
  private TripProgress progress = TripProgress.getDefaultInstance();

  /**
   * Stands for the drive under way, so that the end of one that was called off is known as such.
   */
  private @Nullable Object drive;

  TripFollower(Bus bus, Body body, Executor motion, Listener listener) {
    this.bus = bus;
    this.body = body;
    this.motion = motion;
    this.listener = listener;
  }

  static boolean isSound(Route route) {
    int waypoints = route.getWaypointsCount();
    return route.getTrip() > 0
        && waypoints > 1
        && route.getCleared() >= 0
        && route.getCleared() < waypoints;
  }

  boolean isDriving() {
    return drive != null;
  }

  boolean isLost() {
    return progress.getLost();
  }

  void onRoute(Route heard) {
    if (heard.getTrip() == route.getTrip()) {
      route =
          route.toBuilder()
              .setCleared(Math.max(route.getCleared(), heard.getCleared()))
              .setSearch(route.getSearch() || heard.getSearch())
              .build();
    } else if (heard.getTrip() > route.getTrip() && drive == null) {
      route = heard;
      progress = TripProgress.newBuilder().setTrip(heard.getTrip()).build();
    } else {
      return;
    }
    body.follow(route);
    // A move that is over is made once more, in no time, for a clock that has not heard of it.
    if (drive == null && (isDue() || (isOver() && route.hasMove()))) {
      start();
    } else if (progress.getLost() || progress.getReached() > heard.getReached()) {
      listener.progressed(progress);
    }
  }

  /** Stops, and forgets the trip and where the robot was on it. */
  void abandon() {
    if (route.getTrip() > 0) {
      body.abandonMove();
    }
    route = Route.getDefaultInstance();
    progress = TripProgress.getDefaultInstance();
    drive = null;
  }

  private boolean isDue() {
    return progress.getLost() ? route.getSearch() : route.getCleared() > progress.getReached();
  }

  private boolean isOver() {
    return progress.getReached() == route.getWaypointsCount() - 1;
  }

  private void start() {
    Object started = new Object();
    drive = started;
    motion.execute(() -> drive(started));
  }

  /** Runs on {@code motion}. */
  private void drive(Object started) {
    try {
      TripProgress end = body.drive(passed -> during(started, () -> onPassed(passed)));
      during(started, () -> onStopped(end));
    } catch (RuntimeException e) {
      during(started, () -> listener.failed(e));
    }
  }

  private void during(Object started, Runnable task) {
    bus.execute(
        () -> {
          if (started.equals(drive)) {
            try {
              task.run();
            } catch (RuntimeException e) {
              listener.failed(e);
            }
          }
        });
  }

  private void onPassed(TripProgress passed) {
    progress = passed;
    listener.progressed(passed);
  }

  private void onStopped(TripProgress end) {
    drive = null;
    if (end.getReached() == route.getWaypointsCount() - 1 && route.hasMove()) {
      progress = end;
      listener.arrived(route.getMove(), body.place());
      return;
    }
    if (!end.equals(progress)) {
      onPassed(end);
    }
    if (isDue()) {
      start();
    }
  }
}
