package dispersion.study;

import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Every connected simple graph on the nodes 0 to n − 1, with every numbering of its ports. Graphs
 * come with the fewest edges first, so the first to show a fault is the smallest.
 */
public final class SmallTracks {
  private SmallTracks() {}

  /** Each graph of 1 to {@code nodes} nodes once, with its ports in the order of its edges. */
  static List<Track> graphsUpTo(int nodes) {
    return IntStream.rangeClosed(1, nodes)
        .mapToObj(SmallTracks::graphs)
        .flatMap(List::stream)
        .toList();
  }

  private static List<Track> graphs(int nodes) {
    int pairs = nodes * (nodes - 1) / 2;
    return IntStream.range(0, 1 << pairs)
        .mapToObj(edges -> graph(nodes, edges))
        .filter(graph -> graph.reachableFrom(0).length == nodes)
        .sorted(Comparator.comparingInt(Track::edgeCount))
        .toList();
  }

  /** The ways to number a graph's ports: the product of its degrees' factorials. */
  public static long numberings(Track graph) {
    long ways = 1;
    for (int node = 0; node < graph.nodeCount(); node++) {
      ways *= factorial(graph.degree(node));
    }
    return ways;
  }

  /** One of the {@link #numberings}, counted from 0. */
  public static Track numbering(Track graph, long index) {
    List<List<Integer>> orders = new ArrayList<>();
    long rest = index;
    for (int node = 0; node < graph.nodeCount(); node++) {
      // The index is read as one digit a port, each choosing a place among the ports before it.
      List<Integer> order = new ArrayList<>();
      for (int port = 0; port < graph.degree(node); port++) {
        order.add((int) (port - rest % (port + 1)), port);
        rest /= port + 1;
      }
      orders.add(order);
    }
    return graph.withPorts(orders::get);
  }

  /** Every numbering of every graph of 1 to {@code nodes} nodes. */
  public static Stream<Track> upTo(int nodes) {
    return graphsUpTo(nodes).stream()
        .flatMap(
            graph -> LongStream.range(0, numberings(graph)).mapToObj(i -> numbering(graph, i)));
  }

  private static Track graph(int nodes, int edgeMask) {
    TrackBuilder graph = Track.builder();
    IntStream.range(0, nodes).forEach(node -> graph.node(Integer.toString(node)));
    int pair = 0;
    for (int a = 0; a < nodes; a++) {
      for (int b = a + 1; b < nodes; b++) {
        if ((edgeMask >> pair++ & 1) == 1) {
          graph.edge(Integer.toString(a), Integer.toString(b));
        }
      }
    }
    return graph.build();
  }

  private static long factorial(int n) {
    return n <= 1 ? 1 : n * factorial(n - 1);
  }
}
