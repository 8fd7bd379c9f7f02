package dispersion.track;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.zip.CRC32;

/**
 * The 32-bit tokens that stand for nodes in topics and on tags. A token is the CRC-32 of the node's
 * name, so tags stay valid when other parts of a track are edited. Where two names collide, the
 * later node takes the next free value.
 */
public final class Tokens {
  private final Track track;
  private final int[] tokens;
  private final Map<Integer, Integer> nodes = new HashMap<>();

  public Tokens(Track track) {
    this.track = track;
    tokens = new int[track.nodeCount()];
    for (int node = 0; node < tokens.length; node++) {
      CRC32 crc = new CRC32();
      crc.update(track.name(node).getBytes(UTF_8));
      tokens[node] = (int) crc.getValue();
      while (nodes.putIfAbsent(tokens[node], node) != null) {
        tokens[node]++;
      }
    }
  }

  public int of(int node) {
    return tokens[node];
  }

  /** A token that stands for no node of this track. */
  public int unused() {
    int token = 0;
    while (nodes.containsKey(token)) {
      token++;
    }
    return token;
  }

  /** The node with that token, if this track has one. */
  public OptionalInt node(int token) {
    Integer node = nodes.get(token);
    return node == null ? OptionalInt.empty() : OptionalInt.of(node);
  }

  /** Names the junction for an operator, whether or not it is on this track. */
  public String describe(int token) {
    Integer node = nodes.get(token);
    return node == null
        ? "a junction that is not on this track (token %08x)".formatted(token)
        : "'" + track.name(node) + "'";
  }
}
