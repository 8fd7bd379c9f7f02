package dispersion.clock;

import static java.util.Objects.requireNonNull;

import dispersion.proto.Entry;
import dispersion.proto.Routed;
import dispersion.traffic.Layout;
import dispersion.traffic.Router;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Decides which physical robots get trips, and commits those. */
final class TripPlanner {
  private final RunState runState;
  private final Layout layout;
  private final Roster roster;
  private final HealthMonitor health;
  private final Admission admission;
  private final Router router;

  /** The last round in which settled robots were sent to their bays. */
  private long tidiedRound;

  TripPlanner(
      RunState runState,
      Layout layout,
      Roster roster,
      HealthMonitor health,
      Admission admission,
      Consumer<Entry> commit) {
    this.runState = runState;
    this.layout = layout;
    this.roster = roster;
    this.health = health;
    this.admission = admission;
    router =
        new Router(
            layout,
            runState.traffic(),
            (seat, trip) ->
                commit.accept(
                    Entry.newBuilder()
                        .setRouted(Routed.newBuilder().setSeat(seat).setTrip(trip))
                        .build()));
  }

  /** Books the round's moves, as far as bays are free for them. */
  void planMoves() {
    if (!runState.hasPhysicalRobots() || isAnyLost()) {
      return;
    }
    List<Seat> movers = runState.movers().stream().filter(Seat::isPhysical).toList();
    for (Seat seat : movers) {
      if (seat.selfParking && !seat.mayDrive() && !health.isLow(seat)) {
        router.moveSelfParking(seat.number, seat.node, seat.last.getPort());
      } else if (seat.mayDrive() && !seat.hasTrips) {
        // A log of version 1 may end with a whole move under way.
        router.move(request(seat, true), seat.grantedBay);
      }
    }
    router.move(
        movers.stream()
            .filter(seat -> seat.needsBay() && !seat.mayDrive() && !health.isLow(seat))
            .map(seat -> request(seat, !requireNonNull(roster.holder(seat)).takesRoutes))
            .toList(),
        this::freeBay);
    if (tidiedRound < runState.round()) {
      tidiedRound = runState.round();
      // While others drive it costs no time, unless one of them has to cross the same disc.
      Set<Integer> busy = movers.stream().map(Seat::node).collect(Collectors.toSet());
      park(
          seat -> seat.standing.settled() && !runState.isMoving(seat) && !busy.contains(seat.node));
    }
  }

  /** Sends robots to their bays that are too low to go on, and after the last round all. */
  void planParking() {
    if (runState.hasPhysicalRobots() && !isAnyLost()) {
      park(seat -> runState.isOver() || health.isLow(seat));
    }
  }

  private void park(Predicate<Seat> isDue) {
    for (Seat seat : runState.seats()) {
      if (seat.isAtRest() && isDue.test(seat)) {
        router.park(seat.number);
      }
    }
  }

  /** A robot that looks for its way needs all others to come to a stop. */
  private boolean isAnyLost() {
    return runState.traffic().underWay().stream()
        .map(seat -> roster.holder(runState.seats().get(seat)))
        .anyMatch(member -> member != null && member.hasLostItsWay(runState.traffic()));
  }

  private Router.Request request(Seat seat, boolean whole) {
    return new Router.Request(seat.number, seat.node, seat.bay, seat.last.getPort(), whole);
  }

  private OptionalInt freeBay(int node) {
    BitSet taken = new BitSet();
    runState.crowd(node).stream().filter(Seat::needsBay).forEach(seat -> taken.set(seat.bay));
    runState.movers().stream()
        .filter(Seat::needsBay)
        .filter(seat -> seat.grantedBay != Seat.NO_BAY && runState.destination(seat) == node)
        .forEach(seat -> taken.set(seat.grantedBay));
    admission.spareBays(node).forEach(taken::set);
    int bay = taken.nextClearBit(0);
    return bay < layout.bays(node) ? OptionalInt.of(bay) : OptionalInt.empty();
  }
}
