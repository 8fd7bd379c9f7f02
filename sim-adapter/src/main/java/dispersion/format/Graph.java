package dispersion.format;

import dispersion.track.Point;

/** Takes the nodes and edges that a reader finds. */
interface Graph {
  /** Returns a number that is greater for a node that was first named later. */
  int node(String name);

  void position(String name, Point position);

  /** An edge that the file gives as two-way. */
  void edge(String from, int fromPort, String to, int toPort);

  /** An edge that the file gives in one direction. */
  void arc(String from, int fromPort, String to, int toPort);

  /** Whether it only counts, so that a reader need keep nothing for it. */
  default boolean onlyCounts() {
    return false;
  }

  /** Says that the format has no way to give a two-way edge, so that arcs may well mean those. */
  default void arcsMayMeanEdges() {}
}
