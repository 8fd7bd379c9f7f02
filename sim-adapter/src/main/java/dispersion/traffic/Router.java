package dispersion.traffic;

import dispersion.proto.Trip;
import dispersion.proto.Waypoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/**
 * Turns moves into trips. A robot that arrives stays at the entry bar, and drives to its bay only
 * when it is in another's way. That bay is always free, so every trip's way can be cleared.
 */
public final class Router {
  /**
   * A robot that is to leave its junction by a port.
   *
   * @param bay the one that is kept for it where it is
   * @param whole whether it can only drive from bay to bay, at one go
   */
  public record Request(int robot, int node, int bay, int port, boolean whole) {}

  /** Takes each trip, and must have added it to the traffic when it returns. */
  public interface Bookings {
    void book(int robot, Trip trip);
  }

  private final Layout layout;
  private final Traffic traffic;
  private final Bookings bookings;

  public Router(Layout layout, Traffic traffic, Bookings bookings) {
    this.layout = layout;
    this.traffic = traffic;
    this.bookings = bookings;
  }

  /**
   * Books the moves that can be booked now. The others must be asked for again when a robot has
   * arrived, and so has freed a bay.
   *
   * @param freeBay gives a node's lowest bay that is kept for no robot, the booked moves included
   */
  public void move(List<Request> requests, IntFunction<OptionalInt> freeBay) {
    List<Request> waiting = new ArrayList<>(requests);
    // Those at the bars are nearest to the disc, and then those in the stubs.
    waiting.sort(
        Comparator.comparingInt(
            request -> traffic.endsAtBar(request.robot()).isPresent() ? -1 : request.bay()));
    while (bookOne(waiting, freeBay, false)
        || (traffic.isIdle() && bookOne(waiting, freeBay, true))) {
      // Each booking may clear the way for another.
    }
  }

  /** A robot that is about to leave anyway is sent to its bay only if that cannot be helped. */
  private boolean bookOne(
      List<Request> waiting, IntFunction<OptionalInt> freeBay, boolean mayParkMovers) {
    Set<Integer> movers = waiting.stream().map(Request::robot).collect(Collectors.toSet());
    for (Request request : waiting) {
      OptionalInt bay = freeBay.apply(layout.track().neighbour(request.node(), request.port()));
      if (bay.isPresent()) {
        Trip trip = crossing(request, bay.getAsInt()).setIsMove(true).build();
        if (mayParkMovers
            || traffic.blockers(request.robot(), trip).stream().noneMatch(movers::contains)) {
          waiting.remove(request);
          book(request.robot(), trip);
          return true;
        }
      }
    }
    return false;
  }

  /** Books a move to that bay, whatever else waits. */
  public void move(Request request, int bay) {
    book(request.robot(), crossing(request, bay).setIsMove(true).build());
  }

  /** Books the move of a robot that parks by its own means, and so needs no bay. */
  public void moveSelfParking(int robot, int node, int port) {
    book(
        robot,
        Trip.newBuilder()
            .setIsMove(true)
            .setWhole(true)
            .addAllLegs(layout.wholeEdge(node, port))
            .build());
  }

  /** Books a drive along one edge that is no move of the algorithm. */
  public void cross(Request request, int bay) {
    book(request.robot(), crossing(request, bay).build());
  }

  /** Sends a robot that would be left at an entry bar to its bay. */
  public void park(int robot) {
    traffic
        .endsAtBar(robot)
        .ifPresent(
            last -> {
              Waypoint bar = Traffic.end(last);
              int node = layout.tokens().node(bar.getNode()).orElseThrow();
              Trip.Builder trip =
                  Trip.newBuilder().addAllLegs(layout.fromBar(node, bar.getNumber()));
              book(
                  robot,
                  trip.addAllLegs(layout.toBay(node, last.getBay())).setBay(last.getBay()).build());
            });
  }

  /**
   * Books the way into a bay of the robot's junction, from its entry bar or else from {@code from}.
   */
  public void changeBay(int robot, int node, int from, int to) {
    book(
        robot,
        Trip.newBuilder()
            .addAllLegs(toDisc(robot, node, from))
            .addAllLegs(layout.toBay(node, to))
            .setBay(to)
            .build());
  }

  /** Books the way into a bay for a robot that must first search for that junction's disc. */
  public void parkFromDisc(int robot, int node, int bay) {
    Trip.Leg disc = layout.disc(node);
    book(
        robot,
        Trip.newBuilder().addLegs(disc).addAllLegs(layout.toBay(node, bay)).setBay(bay).build());
  }

  private List<Trip.Leg> toDisc(int robot, int node, int bay) {
    return traffic
        .endsAtBar(robot)
        .map(last -> layout.fromBar(node, Traffic.end(last).getNumber()))
        .orElseGet(() -> layout.fromBay(node, bay));
  }

  private Trip.Builder crossing(Request request, int bay) {
    int node = request.node();
    Trip.Builder trip = Trip.newBuilder().setBay(bay).setWhole(request.whole());
    trip.addAllLegs(toDisc(request.robot(), node, request.bay()));
    trip.addAllLegs(layout.along(node, request.port()));
    if (request.whole()) {
      int far = layout.track().neighbour(node, request.port());
      trip.addLegs(layout.disc(far));
      for (int leg = 1; leg < trip.getLegsCount(); leg++) {
        trip.setLegs(leg, trip.getLegs(leg).toBuilder().setMayStop(false));
      }
      trip.addAllLegs(layout.toBay(far, bay));
    }
    return trip;
  }

  private void book(int robot, Trip trip) {
    traffic.blockers(robot, trip).forEach(this::park);
    bookings.book(robot, trip);
  }
}
