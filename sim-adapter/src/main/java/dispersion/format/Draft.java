package dispersion.format;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.track.Point;
import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A track as a file gives it. Two opposite one-way edges pair up into one two-way edge, at the
 * place of the first.
 */
final class Draft {
  private static final class Line {
    final String from;
    final String to;
    int fromPort;
    int toPort;

    /** The next unpaired one-way edge with the same ends and direction. */
    @Nullable Line twin;

    @Nullable Line lastTwin;

    Line(String from, int fromPort, String to, int toPort) {
      this.from = from;
      this.fromPort = fromPort;
      this.to = to;
      this.toPort = toPort;
    }
  }

  /** Comparable, so that names chosen to collide cannot make the hash map slow. */
  record Ends(String from, String to) implements Comparable<Ends> {
    @Override
    public int compareTo(Ends other) {
      int byFrom = from.compareTo(other.from);
      return byFrom != 0 ? byFrom : to.compareTo(other.to);
    }

    /** String hashes of numbered names differ by small steps, which 31·a + b folds together. */
    @Override
    public int hashCode() {
      return from.hashCode() * 0x9E3779B1 + to.hashCode();
    }
  }

  private final TrackBuilder track = Track.builder();
  private final List<Line> lines = new ArrayList<>();
  private final Map<Ends, Line> unpaired = new HashMap<>();
  private int oneWayEdges;
  private int pairs;

  void node(String name) {
    track.node(name);
  }

  void position(String name, Point position) {
    track.position(name, position);
  }

  /** An edge that the file gives as two-way. */
  void edge(String from, int fromPort, String to, int toPort) {
    add(new Line(from, fromPort, to, toPort));
  }

  /** An edge that the file gives in one direction. */
  void arc(String from, int fromPort, String to, int toPort) {
    Line line = new Line(from, fromPort, to, toPort);
    if (from.equals(to)) {
      add(line);
    } else if (!pairUp(line)) {
      add(line);
      oneWayEdges++;
      Line first = unpaired.putIfAbsent(new Ends(from, to), line);
      if (first != null) {
        (first.lastTwin == null ? first : first.lastTwin).twin = line;
        first.lastTwin = line;
      }
    }
  }

  private boolean pairUp(Line back) {
    Ends opposite = new Ends(back.to, back.from);
    Line first = unpaired.get(opposite);
    if (first == null
        || !agree(first.fromPort, back.toPort)
        || !agree(first.toPort, back.fromPort)) {
      return false;
    }
    first.fromPort = Math.max(first.fromPort, back.toPort);
    first.toPort = Math.max(first.toPort, back.fromPort);
    Line next = first.twin;
    if (next == null) {
      unpaired.remove(opposite);
    } else {
      next.lastTwin = next.twin == null ? null : first.lastTwin;
      unpaired.put(opposite, next);
    }
    oneWayEdges--;
    pairs++;
    return true;
  }

  private static boolean agree(int port, int other) {
    return port == other || port == NO_PORT || other == NO_PORT;
  }

  private void add(Line line) {
    if (lines.size() == TrackBuilder.MAX_EDGES) {
      throw TrackBuilder.tooMany(TrackBuilder.MAX_EDGES, "edges");
    }
    track.node(line.from).node(line.to);
    lines.add(line);
  }

  /** The one-way edges that found no opposite. */
  int oneWayEdges() {
    return oneWayEdges;
  }

  /** Whether any edge was given in both directions. */
  boolean hasPairs() {
    return pairs > 0;
  }

  Track build() {
    lines.forEach(line -> track.edge(line.from, line.fromPort, line.to, line.toPort));
    return track.build();
  }
}
