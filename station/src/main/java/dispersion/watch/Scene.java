package dispersion.watch;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.BadInputException;
import dispersion.algorithm.Narrator;
import dispersion.floor.Floor;
import dispersion.floor.Junction;
import dispersion.floor.Tape;
import dispersion.marker.Measures;
import dispersion.sim.Outcome;
import dispersion.sim.Scenario;
import dispersion.track.Point;
import dispersion.track.Track;
import org.jspecify.annotations.Nullable;

/** What a page is told once: the track, and its floor if that is known. */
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

  public static ObjectNode of(String title, Scenario scenario, @Nullable Floor floor) {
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
    if (scenario.algorithm() instanceof Narrator narrator) {
      Narration.stages(narrator).forEach(scene.putArray("stages")::add);
    }
    return floor == null ? scene : scene.set("floor", of(floor));
  }

  static ObjectNode result(Outcome outcome) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("dispersed", outcome.dispersed())
        .put("rounds", outcome.rounds())
        .put("moves", outcome.moves())
        .put("stateBits", outcome.stateBits());
  }

  /** The tape and the bays. Each bay is a place in metres, and the way that its robot faces. */
  private static ObjectNode of(Floor floor) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("tapeWidth", Measures.TAPE_WIDTH)
            .put("discRadius", Measures.DISC_RADIUS)
            .put("robotRadius", Measures.ROBOT_RADIUS);
    ArrayNode tapes = json.putArray("tapes");
    for (Tape tape : floor.tapes()) {
      tapes
          .addArray()
          .add(tape.from().x())
          .add(tape.from().y())
          .add(tape.to().x())
          .add(tape.to().y());
    }
    ArrayNode junctions = json.putArray("bays");
    for (Junction junction : floor.junctions()) {
      ArrayNode bays = junctions.addArray();
      for (int bay = 0; bay < junction.bays(); bay++) {
        Point at = junction.bay(bay);
        bays.addArray().add(at.x()).add(at.y()).add(junction.bayRadians(bay));
      }
    }
    return json;
  }
}
