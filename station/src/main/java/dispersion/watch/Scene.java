package dispersion.watch;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.BadInputException;
import dispersion.floor.Floor;
import dispersion.marker.Measures;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import org.jspecify.annotations.Nullable;

/** What a page is told once: the track, and the floor if the robots are on the bench. */
public final class Scene {
  /** Every node and edge goes to the browser, which draws them all. */
  public static final int MAX_NODES = 50_000;

  public static final int MAX_EDGES = 200_000;

  private Scene() {}

  public static void requireSmallEnough(Track track) {
    if (track.nodeCount() > MAX_NODES || track.edgeCount() > MAX_EDGES) {
      throw new BadInputException(
          "The page shows tracks of at most %,d nodes and %,d edges."
              .formatted(MAX_NODES, MAX_EDGES));
    }
  }

  static ObjectNode of(String title, Scenario scenario, @Nullable Floor floor) {
    Track track = scenario.track();
    ObjectNode scene =
        JsonNodeFactory.instance
            .objectNode()
            .put("title", title)
            .put("algorithm", scenario.algorithm().name())
            .put("robots", scenario.robots())
            .put("seed", Long.toString(scenario.seed()))
            .put("root", scenario.algorithm().rooted() ? scenario.root() : -1);
    ArrayNode nodes = scene.putArray("nodes");
    for (int node = 0; node < track.nodeCount(); node++) {
      ObjectNode entry = nodes.addObject().put("name", track.name(node));
      track
          .position(node)
          .map(at -> at.times(floor == null ? 1 : floor.scale()))
          .ifPresent(at -> entry.put("x", at.x()).put("y", at.y()));
    }
    ArrayNode edges = scene.putArray("edges");
    track
        .edges()
        .forEach(
            edge ->
                edges
                    .addArray()
                    .add(edge.from())
                    .add(edge.fromPort())
                    .add(edge.to())
                    .add(edge.toPort()));
    if (floor != null) {
      ObjectNode tape =
          scene
              .putObject("floor")
              .put("tapeWidth", Measures.TAPE_WIDTH)
              .put("discRadius", Measures.DISC_RADIUS)
              .put("robotRadius", Measures.ROBOT_RADIUS);
      ArrayNode tapes = tape.putArray("tapes");
      floor
          .tapes()
          .forEach(
              each ->
                  tapes
                      .addArray()
                      .add(each.from().x())
                      .add(each.from().y())
                      .add(each.to().x())
                      .add(each.to().y()));
    }
    return scene;
  }
}
