package dispersion.clock;

import dispersion.track.Point;
import dispersion.traffic.Layout;
import dispersion.traffic.Traffic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** Tells a robot that is overdue at its next waypoint from one that is driving there. */
public final class DriveTimer {
  /** For turning, reading a tag and a slow network. */
  private static final int SLACK_MILLIS = 10_000;

  /** Half the speed of the built-in kits. */
  private static final int MILLIS_A_METRE = 10_000;

  /** For a leg of unknown length, unless such legs have been seen to take longer. */
  private static final int UNKNOWN_LEG_MILLIS = 30_000;

  private record Leg(long trip, int reached, int percent) {}

  private record Timed(Leg leg, Traffic.Order order, long sinceMillis) {}

  private final Layout layout;
  private final Map<String, Timed> drivers = new HashMap<>();
  private long longestLegMillis;

  public DriveTimer(Layout layout) {
    this.layout = layout;
  }

  /** To be called again and again for each robot with a trip, while robots may drive. */
  public void observe(String robot, Traffic.Order order, int percentDriven, long nowMillis) {
    Leg leg = new Leg(order.number(), order.reached(), percentDriven);
    Timed before = drivers.get(robot);
    boolean isSameLeg = before != null && before.leg().equals(leg);
    if (before != null && !isSameLeg && before.order().mayDrive()) {
      longestLegMillis = Math.max(longestLegMillis, nowMillis - before.sinceMillis());
    }
    boolean goesOn = before != null && isSameLeg && before.order().mayDrive();
    drivers.put(
        robot, new Timed(leg, order, before != null && goesOn ? before.sinceMillis() : nowMillis));
  }

  /** For a robot with no trip. */
  public void finish(String robot, long nowMillis) {
    Timed before = drivers.remove(robot);
    if (before != null && before.order().mayDrive()) {
      longestLegMillis = Math.max(longestLegMillis, nowMillis - before.sinceMillis());
    }
  }

  /** For a robot that cannot drive now. It will have its full time again. */
  public void suspend(String robot) {
    drivers.remove(robot);
  }

  /** Gives all robots their full time again. */
  public void restart() {
    drivers.clear();
  }

  /** For how long a robot has been on its leg, if that is too long. */
  public OptionalLong overdueSeconds(String robot, long nowMillis) {
    Timed timed = drivers.get(robot);
    return timed != null
            && timed.order().mayDrive()
            && nowMillis - timed.sinceMillis() > allowedMillis(timed.order())
        ? OptionalLong.of((nowMillis - timed.sinceMillis()) / 1000)
        : OptionalLong.empty();
  }

  private double allowedMillis(Traffic.Order order) {
    Traffic.Order oneLeg =
        new Traffic.Order(order.number(), order.trip(), order.reached(), order.reached() + 1);
    List<Point> way =
        ReportedPosition.on(layout, oneLeg, 0).map(ReportedPosition::way).orElse(List.of());
    if (way.isEmpty()) {
      return Math.max(UNKNOWN_LEG_MILLIS, 2 * longestLegMillis);
    }
    double metres = 0;
    for (int corner = 1; corner < way.size(); corner++) {
      metres += way.get(corner).minus(way.get(corner - 1)).length();
    }
    return SLACK_MILLIS + MILLIS_A_METRE * metres;
  }
}
