package dispersion.format;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.track.Point;
import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * A track as a file gives it. Two opposite one-way edges pair up into one two-way edge, at the
 * place of the first. Edges are kept as numbers, as millions of objects would slow the collector.
 */
final class TrackDraft implements Graph {
  /** Each edge may be given once in each direction. */
  private static final int MAX_LINES = 2 * TrackBuilder.MAX_EDGES;

  private final TrackBuilder track = Track.builder();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();

  /** Line i runs from end 2i to end 2i + 1. */
  private int[] nodes = new int[16];

  private int[] ports = new int[16];
  private int lines;
  private final BitSet oneWay = new BitSet();

  /** The lines that have turned out to be the way back of an earlier one. */
  private final BitSet merged = new BitSet();

  private boolean arcsMayMeanEdges;

  @Override
  public int node(String name) {
    return number(name);
  }

  @Override
  public void arcsMayMeanEdges() {
    arcsMayMeanEdges = true;
  }

  @Override
  public void position(String name, Point position) {
    number(name);
    track.position(name, position);
  }

  @Override
  public void edge(String from, int fromPort, String to, int toPort) {
    if (lines == MAX_LINES) {
      throw TrackBuilder.tooMany(TrackBuilder.MAX_EDGES, "edges");
    }
    if (2 * lines == nodes.length) {
      nodes = Arrays.copyOf(nodes, 4 * lines);
      ports = Arrays.copyOf(ports, 4 * lines);
    }
    nodes[2 * lines] = number(from);
    ports[2 * lines] = fromPort;
    nodes[2 * lines + 1] = number(to);
    ports[2 * lines + 1] = toPort;
    lines++;
  }

  @Override
  public void arc(String from, int fromPort, String to, int toPort) {
    oneWay.set(lines, !from.equals(to));
    edge(from, fromPort, to, toPort);
  }

  Track build() {
    pairUp();
    if (lines - merged.cardinality() > TrackBuilder.MAX_EDGES) {
      throw TrackBuilder.tooMany(TrackBuilder.MAX_EDGES, "edges");
    }
    for (int line = merged.nextClearBit(0); line < lines; line = merged.nextClearBit(line + 1)) {
      track.edge(
          names.get(nodes[2 * line]),
          ports[2 * line],
          names.get(nodes[2 * line + 1]),
          ports[2 * line + 1]);
    }
    return track.build();
  }

  /** After {@link #build}: the one-way edges that found no opposite. */
  int oneWayEdges() {
    // A list that never gives an edge in both directions has no direction in mind.
    return arcsMayMeanEdges && merged.isEmpty()
        ? 0
        : oneWay.cardinality() - 2 * merged.cardinality();
  }

  /** Two stable sorts bring the one-way lines of each two nodes together, in the file's order. */
  private void pairUp() {
    int[] sorted = sortBy(this::lowerNode, sortBy(this::higherNode, oneWay.stream().toArray()));
    Deque<Integer> upward = new ArrayDeque<>();
    Deque<Integer> downward = new ArrayDeque<>();
    for (int at = 0; at < sorted.length; at++) {
      int line = sorted[at];
      if (at > 0
          && (lowerNode(sorted[at - 1]) != lowerNode(line)
              || higherNode(sorted[at - 1]) != higherNode(line))) {
        upward.clear();
        downward.clear();
      }
      boolean runsUp = nodes[2 * line] == lowerNode(line);
      Deque<Integer> opposite = runsUp ? downward : upward;
      if (!opposite.isEmpty() && agree(opposite.element(), line)) {
        merge(opposite.remove(), line);
      } else {
        (runsUp ? upward : downward).add(line);
      }
    }
  }

  private int[] sortBy(IntUnaryOperator node, int[] unsorted) {
    int[] next = new int[names.size() + 1];
    Arrays.stream(unsorted).forEach(line -> next[node.applyAsInt(line) + 1]++);
    Arrays.parallelPrefix(next, Integer::sum);
    int[] sorted = new int[unsorted.length];
    Arrays.stream(unsorted).forEach(line -> sorted[next[node.applyAsInt(line)]++] = line);
    return sorted;
  }

  private boolean agree(int first, int back) {
    return samePort(ports[2 * first], ports[2 * back + 1])
        && samePort(ports[2 * first + 1], ports[2 * back]);
  }

  private static boolean samePort(int port, int other) {
    return port == other || port == NO_PORT || other == NO_PORT;
  }

  private void merge(int first, int back) {
    ports[2 * first] = Math.max(ports[2 * first], ports[2 * back + 1]);
    ports[2 * first + 1] = Math.max(ports[2 * first + 1], ports[2 * back]);
    merged.set(back);
  }

  private int lowerNode(int line) {
    return Math.min(nodes[2 * line], nodes[2 * line + 1]);
  }

  private int higherNode(int line) {
    return Math.max(nodes[2 * line], nodes[2 * line + 1]);
  }

  private int number(String name) {
    return numbers.computeIfAbsent(
        name,
        unused -> {
          track.node(name);
          names.add(name);
          return names.size() - 1;
        });
  }
}
