package dispersion.log;

import dispersion.Algorithms;
import dispersion.BadInputException;
import dispersion.proto.Header;
import dispersion.proto.Setup;
import dispersion.sim.Scenario;
import dispersion.track.Point;
import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import java.security.SecureRandom;
import java.util.List;
import java.util.stream.IntStream;

/** Converts between a scenario and the first entry of its log. */
public final class Headers {
  private Headers() {}

  /** The header of a new run. */
  public static Header of(Scenario scenario, Setup setup) {
    Header.Builder header =
        Header.newBuilder()
            .setRun(new SecureRandom().nextLong())
            .setAlgorithm(scenario.algorithm().name())
            .setSeed(scenario.seed())
            .setSetup(setup);
    IntStream.range(0, scenario.robots()).map(scenario::start).forEach(header::addStarts);
    Track track = scenario.track();
    for (int node = 0; node < track.nodeCount(); node++) {
      Header.Node.Builder entry = Header.Node.newBuilder().setName(track.name(node));
      track.position(node).ifPresent(point -> entry.setX(point.x()).setY(point.y()));
      header.addNodes(entry);
    }
    for (Track.Edge edge : track.edges()) {
      header
          .addEdges(edge.from())
          .addEdges(edge.fromPort())
          .addEdges(edge.to())
          .addEdges(edge.toPort());
    }
    return header.build();
  }

  /** Throws {@link BadInputException} for a header that describes no run. */
  static Scenario scenario(Header header) {
    TrackBuilder track = Track.builder();
    for (Header.Node node : header.getNodesList()) {
      track.node(node.getName());
      if (node.hasX()) {
        track.position(node.getName(), new Point(node.getX(), node.getY()));
      }
    }
    List<Integer> edges = header.getEdgesList();
    for (int at = 0; at + 3 < edges.size(); at += 4) {
      track.edge(
          name(header, edges.get(at)),
          edges.get(at + 1),
          name(header, edges.get(at + 2)),
          edges.get(at + 3));
    }
    return Scenario.on(track.build())
        .algorithm(Algorithms.named(header.getAlgorithm()))
        .starts(header.getStartsList().stream().map(node -> name(header, node)).toList())
        .robots(header.getStartsCount())
        .seed(header.getSeed())
        .checked();
  }

  private static String name(Header header, int node) {
    if (node < 0 || node >= header.getNodesCount()) {
      throw new BadInputException("Its header names a node that its track does not have.");
    }
    return header.getNodes(node).getName();
  }
}
