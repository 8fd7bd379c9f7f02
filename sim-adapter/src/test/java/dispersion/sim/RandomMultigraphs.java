package dispersion.sim;

import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Seeded connected tracks with shuffled ports, for property tests. */
public final class RandomMultigraphs {
  private RandomMultigraphs() {}

  /** Up to 24 nodes, with loops and parallel edges. */
  public static Track multigraph(long seed) {
    Random random = new Random(seed);
    int nodes = 1 + random.nextInt(24);
    TrackBuilder track = Track.builder().node("0");
    for (int node = 1; node < nodes; node++) {
      track.edge("" + random.nextInt(node), "" + node);
    }
    for (int extra = random.nextInt(1 + nodes * (1 + random.nextInt(8))); extra > 0; extra--) {
      track.edge("" + random.nextInt(nodes), "" + random.nextInt(nodes));
    }
    return track.build().withShuffledPorts(seed);
  }

  /** Any root, and any number of robots that fits. */
  public static Scenario scenario(Track track, long seed) {
    Random random = new Random(~seed);
    int nodes = track.nodeCount();
    return Scenario.on(track)
        .root(track.name(random.nextInt(nodes)))
        .robots(random.nextBoolean() ? nodes : 1 + random.nextInt(nodes))
        .seed(seed);
  }

  /** ⌈log2(Δ+1)⌉, the unit of the memory bounds. */
  public static int portBits(Track track) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(track.maxDegree());
  }

  /** Every subround of a run, as text. */
  public static List<String> transcript(Engine engine) {
    List<String> lines = new ArrayList<>();
    engine
        .observedBy(
            s ->
                lines.add(
                    List.of(
                            s.robot(),
                            s.round(),
                            s.subround(),
                            s.node(),
                            s.heard(),
                            s.step(),
                            s.state())
                        .toString()))
        .run();
    return lines;
  }
}
