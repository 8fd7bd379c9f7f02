package dispersion.clock;

import dispersion.proto.Granted;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Gives physical robots the floor. A move holds both its junctions, and so its edge, from start to
 * end. It gets both at once or waits holding nothing, so there can be no deadlock, and moves that
 * share no junction run together. Waiting robots stand in bays, where they block nobody.
 */
final class Traffic {
  private Traffic() {}

  /**
   * The moves that may begin now.
   *
   * @param spareBays the bays of a node in which robots without a seat stand
   */
  static List<Granted> grants(Ledger ledger, IntFunction<IntStream> spareBays) {
    List<Seat> movers = ledger.movers().stream().filter(Seat::isPhysical).toList();
    Set<Integer> held = new HashSet<>();
    for (Seat seat : movers) {
      if (seat.mayDrive()) {
        held.addAll(List.of(seat.node, ledger.destination(seat)));
      }
    }
    List<Granted> grants = new ArrayList<>();
    for (Seat seat : movers) {
      int destination = ledger.destination(seat);
      if (!held.contains(seat.node) && !held.contains(destination)) {
        held.addAll(List.of(seat.node, destination));
        BitSet taken = new BitSet();
        ledger.crowd(destination).stream()
            .filter(Seat::isPhysical)
            .forEach(parked -> taken.set(parked.bay));
        spareBays.apply(destination).forEach(taken::set);
        grants.add(Granted.newBuilder().setSeat(seat.number).setBay(taken.nextClearBit(0)).build());
      }
    }
    return grants;
  }
}
