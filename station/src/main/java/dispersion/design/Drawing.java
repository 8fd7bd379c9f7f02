package dispersion.design;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.Algorithms;
import dispersion.BadInputException;
import dispersion.floor.Floor;
import dispersion.floor.Room;
import dispersion.sim.Scenario;
import dispersion.track.Point;
import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A track as the page sends it. {@code drawing.js} has the same in JSON.
 *
 * @param track in metres from the room's corner, with its root first and its ports
 *     counter-clockwise
 * @param robots empty for one to each junction
 */
record Drawing(Room room, Track track, OptionalInt robots, String algorithm) {
  /** No room is so large, and the planner's sums stay exact. */
  static final double MOST_METRES = 1_000;

  /** Throws {@link BadInputException} for what is no drawing of at least one junction. */
  static Drawing read(JsonNode json) {
    Floor.requireSmallEnough(json.path("junctions").size(), json.path("edges").size());
    Room room = room(json.path("room"));
    JsonNode robots = json.path("robots");
    if (robots.isValueNode() && !robots.isNull() && !(robots.isInt() && robots.asInt() > 0)) {
      throw new BadInputException("The number of robots is a whole number from 1, or left empty.");
    }
    return new Drawing(
        room,
        track(json),
        robots.isInt() ? OptionalInt.of(robots.asInt()) : OptionalInt.empty(),
        Algorithms.named(json.path("algorithm").asText("dfs")).name());
  }

  static Room room(JsonNode json) {
    Room room = new Room(metres(json.path("width")), metres(json.path("depth")));
    if (room.width() < 1 || room.depth() < 1) {
      throw new BadInputException("A room is at least 1 m wide and 1 m deep.");
    }
    return room;
  }

  private static double metres(JsonNode number) {
    if (!number.isNumber() || !(Math.abs(number.asDouble()) <= MOST_METRES)) {
      throw new BadInputException(
          "A measure is a number of metres, up to %,.0f.".formatted(MOST_METRES));
    }
    return number.asDouble();
  }

  private static Track track(JsonNode json) {
    List<JsonNode> junctions = new ArrayList<>();
    json.path("junctions").forEach(junctions::add);
    if (junctions.isEmpty()) {
      throw new BadInputException("The track has no junction yet. Click the floor to place one.");
    }
    // A file's first node is its root.
    junctions.sort(Comparator.comparing(each -> !each.path("id").equals(json.path("root"))));
    Map<JsonNode, String> names = new HashMap<>();
    Set<String> used = new HashSet<>();
    TrackBuilder builder = Track.builder();
    for (JsonNode junction : junctions) {
      String name = junction.path("name").asText("");
      if (name.isBlank() || !used.add(name) || names.put(junction.path("id"), name) != null) {
        throw new BadInputException("Each junction needs a name of its own.");
      }
      builder.position(name, new Point(metres(junction.path("x")), metres(junction.path("y"))));
    }
    for (JsonNode edge : json.path("edges")) {
      String from = names.get(edge.path(0));
      String to = names.get(edge.path(1));
      if (from == null || to == null) {
        throw new BadInputException("An edge must join two junctions of the drawing.");
      }
      builder.edge(from, to);
    }
    Track fromEast = builder.build().withPortsCounterClockwise();
    return fromEast.withPorts(
        node ->
            startingAt(
                names.getOrDefault(junctions.get(node).path("portZero"), ""), fromEast, node));
  }

  /** A file's port 0 is kept for as long as its edge is, so that saving changes no run. */
  private static List<Integer> startingAt(String neighbour, Track track, int node) {
    List<Integer> ports = new ArrayList<>(IntStream.range(0, track.degree(node)).boxed().toList());
    int first =
        ports.stream()
            .filter(port -> track.name(track.neighbour(node, port)).equals(neighbour))
            .findFirst()
            .orElse(0);
    Collections.rotate(ports, -first);
    return ports;
  }

  /** The junctions and edges of a track that has positions, as the page takes them. */
  static ObjectNode json(Track track, int root, Room room) {
    ObjectNode json = empty(room).put("root", root);
    ArrayNode junctions = json.withArrayProperty("junctions");
    for (int node = 0; node < track.nodeCount(); node++) {
      Point at = track.position(node).orElseThrow();
      ObjectNode junction =
          junctions
              .addObject()
              .put("id", node)
              .put("name", track.name(node))
              .put("x", at.x())
              .put("y", at.y());
      if (track.degree(node) > 0) {
        junction.put("portZero", track.neighbour(node, 0));
      }
    }
    ArrayNode edges = json.withArrayProperty("edges");
    track.edges().forEach(edge -> edges.addArray().add(edge.from()).add(edge.to()));
    return json;
  }

  static ObjectNode empty(Room room) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.putObject("room").put("width", room.width()).put("depth", room.depth());
    json.putArray("junctions");
    json.putArray("edges");
    return json.putNull("root");
  }

  /** The run of an algorithm from the root, with as many of the robots as can disperse. */
  Scenario run(String name) {
    int reachable = track.reachableFrom(0).length;
    return Scenario.on(track)
        .algorithm(Algorithms.named(name))
        .robots(Math.min(reachable, robots.orElse(reachable)))
        .seed(1);
  }
}
