package dispersion.clock;

import dispersion.proto.Entry;
import dispersion.proto.Reached;
import dispersion.proto.Trip;
import dispersion.proto.TripProgress;
import dispersion.traffic.Traffic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tells physical robots how far they may drive, and takes their reports. It goes on while the run
 * waits for somebody, so that the trips that can be finished are.
 */
final class TripOrders {
  /** What one life was told last. */
  private record Sent(long life, long trip, int cleared, boolean maySearch) {}

  private final RunState runState;
  private final Traffic traffic;
  private final Journal journal;
  private final Outbox outbox;
  private final Roster roster;
  private final Consumer<Entry> commit;
  private final Consumer<String> notices;
  private final Map<Seat, Sent> sent = new HashMap<>();

  /** The robot that may look for its way. Only one does at a time. */
  private @Nullable SeatedRobot searcher;

  TripOrders(
      RunState runState,
      Journal journal,
      Outbox outbox,
      Roster roster,
      Consumer<Entry> commit,
      Consumer<String> notices) {
    this.runState = runState;
    this.journal = journal;
    this.outbox = outbox;
    this.roster = roster;
    this.commit = commit;
    this.notices = notices;
    traffic = runState.traffic();
  }

  /** Sends the orders that have changed. */
  void send() {
    if (traffic.isIdle()) {
      return;
    }
    chooseSearcher();
    for (SeatedRobot member : drivers()) {
      Traffic.Order order = orderOf(member);
      Sent now = new Sent(member.life, order.number(), order.cleared(), member.equals(searcher));
      if (order.mayDrive() && !now.equals(sent.put(member.seat, now))) {
        // A robot must never be further than a resumed run would think that it may be.
        journal.sync();
        if (order.trip().getWhole()) {
          outbox.move(member);
        } else {
          outbox.route(member, order, now.maySearch());
        }
      }
    }
  }

  /** Makes the next {@link #send} repeat all orders. */
  void repeat() {
    sent.clear();
  }

  /** Returns whether that ends a trip. The end of a move is not reported so, but by an arrival. */
  boolean onProgress(SeatedRobot member, TripProgress progress) {
    Optional<Traffic.Order> order =
        traffic.order(member.seat.number).filter(each -> each.number() == progress.getTrip());
    if (order.isEmpty()) {
      return false;
    }
    if (progress.getLost()) {
      member.lostTrip = progress.getTrip();
      return false;
    }
    Trip trip = order.get().trip();
    boolean isEnd = progress.getReached() == trip.getLegsCount() - 1;
    if (!order.get().leadsTo(progress.getReached()) || (isEnd && trip.getIsMove())) {
      return false;
    }
    Reached.Builder reached =
        Reached.newBuilder().setSeat(member.seat.number).setWaypoint(progress.getReached());
    commit.accept(Entry.newBuilder().setReached(reached).build());
    return isEnd;
  }

  /** Whether a seat's robot has been cleared to the end of its move. */
  boolean mayArrive(Seat seat) {
    return !seat.isPhysical()
        || traffic
            .order(seat.number)
            .filter(order -> order.trip().getIsMove() && order.isWhollyCleared())
            .isPresent();
  }

  /** The orders that stand, by the robot's name. */
  Map<String, Traffic.Order> byRobot() {
    return drivers().stream().collect(Collectors.toMap(member -> member.name, this::orderOf));
  }

  /** The older trips never wait for a lost robot, so in time its whole way is free. */
  private void chooseSearcher() {
    if (searcher != null
        && searcher.equals(roster.holder(searcher.seat))
        && searcher.hasLostItsWay(traffic)) {
      return;
    }
    searcher = null;
    List<SeatedRobot> drivers = drivers();
    boolean allStand =
        drivers.size() == traffic.underWay().size()
            && drivers.stream()
                .allMatch(member -> member.hasLostItsWay(traffic) || !orderOf(member).mayDrive());
    for (SeatedRobot member : allStand ? drivers : List.<SeatedRobot>of()) {
      if (member.hasLostItsWay(traffic) && orderOf(member).isWhollyCleared()) {
        searcher = member;
        notices.accept("Robot '%s' looks for its way, and the others wait.".formatted(member.name));
        return;
      }
    }
  }

  /** The robots that have trips and can be told of them. */
  private List<SeatedRobot> drivers() {
    return traffic.underWay().stream()
        .map(seat -> roster.holder(runState.seats().get(seat)))
        .filter(Objects::nonNull)
        .filter(SeatedRobot::isPresent)
        .toList();
  }

  private Traffic.Order orderOf(SeatedRobot member) {
    return traffic.order(member.seat.number).orElseThrow();
  }
}
