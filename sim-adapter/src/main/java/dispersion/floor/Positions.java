package dispersion.floor;

import dispersion.proto.FloorPlan;
import dispersion.sim.Scenario;
import dispersion.track.Point;
import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Moves tracks and floors about. Ports and tags stay as they are. */
public final class Positions {
  /**
   * Positions are rounded to so many parts of a metre, so that a quarter turn leaves round ones.
   */
  private static final double PARTS = 1e9;

  private Positions() {}

  /** The same run on a track that differs only in its positions. */
  public static Scenario on(Track track, Scenario run) {
    List<String> starts =
        IntStream.range(0, run.robots()).mapToObj(robot -> track.name(run.start(robot))).toList();
    return Scenario.on(track)
        .algorithm(run.algorithm())
        .starts(starts)
        .robots(run.robots())
        .seed(run.seed());
  }

  /** The same track with other positions. */
  public static Track placed(Track track, IntFunction<Point> position) {
    TrackBuilder builder = Track.builder();
    for (int node = 0; node < track.nodeCount(); node++) {
      builder.position(track.name(node), position.apply(node));
    }
    for (Track.Edge edge : track.edges()) {
      builder.edge(track.name(edge.from()), edge.fromPort(), track.name(edge.to()), edge.toPort());
    }
    return builder.build();
  }

  /** Scaled to metres, turned counter-clockwise about the origin, and then shifted. */
  static Track moved(Track track, double scale, double radians, Point shift) {
    return placed(
        track,
        node -> {
          Point at = turned(track.position(node).orElseThrow().times(scale), radians).plus(shift);
          return new Point(Math.rint(at.x() * PARTS) / PARTS, Math.rint(at.y() * PARTS) / PARTS);
        });
  }

  /** The positions of the new floor's track are in metres. */
  static Floor moved(Floor floor, double radians, Point shift) {
    FloorPlan.Builder plan = FloorPlans.of(floor).toBuilder().setScale(1);
    for (int node = 0; node < plan.getJunctionsCount(); node++) {
      FloorPlan.Junction junction = plan.getJunctions(node);
      plan.setJunctions(
          node,
          junction.toBuilder()
              .clearStubRadians()
              .addAllStubRadians(
                  junction.getStubRadiansList().stream().map(stub -> stub + radians).toList())
              .setSidingRadians(junction.getSidingRadians() + radians));
    }
    return FloorPlans.floor(moved(floor.track(), floor.scale(), radians, shift), plan.build());
  }

  static Point turned(Point point, double radians) {
    double cos = Math.cos(radians);
    double sin = Math.sin(radians);
    return new Point(point.x() * cos - point.y() * sin, point.x() * sin + point.y() * cos);
  }
}
