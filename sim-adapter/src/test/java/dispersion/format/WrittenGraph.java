package dispersion.format;

import dispersion.track.Track;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A random connected graph without loops, and its text in the forms that people save graphs in. */
record WrittenGraph(List<String> names, List<List<Integer>> edges) {
  private static final List<String> WORDS =
      List.of(
          "dock", "hall", "door", "yard", "store", "desk", "shelf", "window", "lab", "gate",
          "stairs", "lift");

  /** Its nodes have words for names, or numbers from 0 or from 1. */
  static WrittenGraph random(long seed) {
    Random random = new Random(seed);
    int size = 3 + random.nextInt(WORDS.size() - 2);
    int naming = random.nextInt(4);
    List<String> names =
        IntStream.range(0, size)
            .mapToObj(node -> naming > 1 ? WORDS.get(node) : "" + (node + naming))
            .toList();
    Set<List<Integer>> edges = new LinkedHashSet<>();
    IntStream.range(1, size).forEach(node -> edges.add(List.of(random.nextInt(node), node)));
    for (int more = random.nextInt(2) * random.nextInt(2 * size); more > 0; more--) {
      int node = 1 + random.nextInt(size - 1);
      edges.add(List.of(random.nextInt(node), node));
    }
    return new WrittenGraph(names, List.copyOf(edges));
  }

  /** The same graph with its nodes named by their places, counted from that number. */
  WrittenGraph numbered(int first) {
    return new WrittenGraph(nodes().map(node -> "" + (node + first)).toList(), edges);
  }

  List<String> namedEdges() {
    return edges.stream()
        .map(edge -> pair(names.get(edge.get(0)), names.get(edge.get(1))))
        .sorted()
        .toList();
  }

  static List<String> namedEdges(Track track) {
    return track.edges().stream()
        .map(edge -> pair(track.name(edge.from()), track.name(edge.to())))
        .sorted()
        .toList();
  }

  private static String pair(String one, String other) {
    return one.compareTo(other) < 0 ? one + " " + other : other + " " + one;
  }

  Stream<Integer> nodes() {
    return IntStream.range(0, names.size()).boxed();
  }

  /**
   * In the template, 1 and 2 are the ends' names, 3 and 4 their places, 5 a weight, and 6 counts
   * the edges.
   */
  String eachEdge(String template, String between) {
    return IntStream.range(0, edges.size())
        .mapToObj(
            at -> {
              int from = edges.get(at).get(0);
              int to = edges.get(at).get(1);
              return template.formatted(
                  names.get(from), names.get(to), from, to, weight(from, to), at + 1);
            })
        .collect(Collectors.joining(between));
  }

  /** In the template, 1 is the name, 2 its place, and 3 and 4 are its coordinates. */
  String eachNode(String template, String between) {
    return nodes()
        .map(node -> template.formatted(names.get(node), node, x(node), y(node)))
        .collect(Collectors.joining(between));
  }

  static int x(int node) {
    return 2 * (node % 4);
  }

  static int y(int node) {
    return 2 * (node / 4);
  }

  private int weight(int one, int other) {
    return 1
        + Math.floorMod(
            (Objects.hash(Math.min(one, other), Math.max(one, other), edges) * 7919) >> 4, 9);
  }

  private boolean joins(int one, int other) {
    return edges.contains(List.of(Math.min(one, other), Math.max(one, other)));
  }

  /**
   * {@code edge} is a template with the weight as 1. Each row has the template {@code label} before
   * it.
   */
  String matrix(String label, String edge, String none, String between) {
    return nodes()
        .map(
            from ->
                label.formatted(names.get(from))
                    + nodes()
                        .map(to -> joins(from, to) ? edge.formatted(weight(from, to)) : none)
                        .collect(Collectors.joining(between)))
        .collect(Collectors.joining("\n", "", "\n"));
  }

  /** In the template, 1 is the node and 2 its neighbours: all of them, or only the later ones. */
  String lists(String template, String before, String between, boolean all) {
    return nodes()
        .map(
            from -> {
              String others =
                  nodes()
                      .filter(to -> joins(from, to) && (all || to > from))
                      .map(names::get)
                      .collect(Collectors.joining(between));
              return template.formatted(names.get(from), others.isEmpty() ? "" : before + others);
            })
        .collect(Collectors.joining("\n", "", "\n"));
  }

  String graph6() {
    StringBuilder bits = new StringBuilder();
    nodes()
        .forEach(
            to -> IntStream.range(0, to).forEach(from -> bits.append(joins(from, to) ? 1 : 0)));
    bits.append("0".repeat(Math.floorMod(-bits.length(), 6)));
    StringBuilder text = new StringBuilder().append((char) (63 + names.size()));
    for (int at = 0; at < bits.length(); at += 6) {
      text.append((char) (63 + Integer.parseInt(bits.substring(at, at + 6), 2)));
    }
    return text + "\n";
  }
}
