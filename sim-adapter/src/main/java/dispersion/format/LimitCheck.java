package dispersion.format;

import dispersion.track.Point;
import dispersion.track.Track;
import dispersion.track.TrackBuilder;

/**
 * Counts a large file's nodes and edges by their hashes, and keeps nothing else. So a limit is
 * named even in a heap that could not hold all that the limit allows.
 */
final class LimitCheck implements Graph {
  /** No shorter text passes a limit without repeating itself. */
  private static final int LEAST_CHARS = 8 << 20;

  /** Reading a track takes at most so many bytes of heap for each character of its file. */
  private static final int BYTES_A_CHAR = 64;

  /** An odd number with well-mixed bits. */
  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

  /** A set of hashes, in an open table that never gets more than two thirds full. */
  private static final class Hashes {
    private final long[] slots;
    private final int limit;
    private final String things;
    private int size;

    Hashes(int limit, String things) {
      this.limit = limit;
      this.things = things;
      slots = new long[limit + limit / 2];
    }

    void add(long hash) {
      long entry = hash | 1;
      int slot = (int) ((entry >>> Integer.SIZE) % slots.length);
      while (slots[slot] != 0 && slots[slot] != entry) {
        slot = (slot + 1) % slots.length;
      }
      if (slots[slot] == 0 && ++size > limit) {
        throw TrackBuilder.tooMany(limit, things);
      }
      slots[slot] = entry;
    }
  }

  private final Hashes nodes = new Hashes(TrackBuilder.MAX_NODES, "nodes");
  private final Hashes pairs = new Hashes(TrackBuilder.MAX_EDGES, "edges");

  /** An arc may be half of an edge. */
  private int halfEdges;

  /** Whether reading so long a text could exhaust the heap before it meets a limit. */
  static boolean isWorthwhile(String text) {
    return text.length() >= LEAST_CHARS
        && Runtime.getRuntime().maxMemory() < (long) BYTES_A_CHAR * text.length();
  }

  private static long mix(long value) {
    long product = value * MULTIPLIER;
    return (product ^ product >>> Integer.SIZE) * MULTIPLIER;
  }

  private long count(String name) {
    if (name.length() > TrackBuilder.MAX_NAME_LENGTH) {
      // It words the refusal.
      Track.builder().node(name);
    }
    long hash = name.length();
    for (int at = 0; at < name.length(); at++) {
      hash = mix(hash + name.charAt(at));
    }
    nodes.add(hash);
    return hash;
  }

  @Override
  public int node(String name) {
    count(name);
    return 0;
  }

  @Override
  public void position(String name, Point position) {
    count(name);
  }

  @Override
  public void edge(String from, int fromPort, String to, int toPort) {
    halfEdges++;
    arc(from, fromPort, to, toPort);
  }

  @Override
  public void arc(String from, int fromPort, String to, int toPort) {
    pairs.add(mix(count(from) + count(to)));
    if (++halfEdges > 2 * TrackBuilder.MAX_EDGES) {
      throw TrackBuilder.tooMany(TrackBuilder.MAX_EDGES, "edges");
    }
  }

  @Override
  public boolean onlyCounts() {
    return true;
  }
}
