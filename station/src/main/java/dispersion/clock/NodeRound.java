package dispersion.clock;

import com.google.protobuf.ByteString;
import dispersion.controller.Tally;
import dispersion.link.Wire;
import dispersion.proto.Heard;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/** The subrounds of one round at one node. */
final class NodeRound {
  final int node;

  /** The seats whose answer to the present subround is still to come. */
  final BitSet awaited = new BitSet();

  int subround = 1;

  /** What the present subround's tick delivers. */
  List<Heard> heard = List.of();

  /** What has been broadcast in the present subround. */
  Tally<ByteString> said = new Tally<>();

  NodeRound(int node) {
    this.node = node;
  }

  /** Closes a subround that all have answered. Returns whether anyone takes the next. */
  boolean seal(long round, Collection<Seat> crowd) {
    subround++;
    for (Seat seat : crowd) {
      awaited.set(seat.number, Wire.isDue(seat.last, round, subround, said));
    }
    heard = Wire.heard(said, Function.identity());
    said = new Tally<>();
    return !awaited.isEmpty();
  }
}
