package dispersion.clock;

import dispersion.RunFailedException;
import dispersion.proto.Arrival;
import dispersion.proto.Entry;
import dispersion.proto.Fault;
import dispersion.proto.Hello;
import dispersion.proto.Incident;
import dispersion.proto.Moved;
import java.util.function.Consumer;

/** Takes what robots say of their moves: that they are getting on, have arrived, or have failed. */
final class MoveReports {
  private final RunState runState;
  private final Placement placement;
  private final TripOrders orders;
  private final PlaceCheck places;
  private final HealthMonitor health;
  private final LivenessMonitor liveness;
  private final FleetMonitor monitor;
  private final RunControls controls;
  private final StallMonitor stalls;
  private final Consumer<Entry> commit;

  MoveReports(
      RunState runState,
      Placement placement,
      TripOrders orders,
      PlaceCheck places,
      HealthMonitor health,
      LivenessMonitor liveness,
      FleetMonitor monitor,
      RunControls controls,
      StallMonitor stalls,
      Consumer<Entry> commit) {
    this.runState = runState;
    this.placement = placement;
    this.orders = orders;
    this.places = places;
    this.health = health;
    this.liveness = liveness;
    this.monitor = monitor;
    this.controls = controls;
    this.stalls = stalls;
    this.commit = commit;
  }

  /** A long move does not run into the timeout while its robot says that it is getting on. */
  void noteDriving(SeatedRobot member, Hello hello) {
    if (runState.isMoving(member.seat) && hello.getPercentDriven() > member.percentDriven) {
      member.percentDriven = Math.min(100, hello.getPercentDriven());
      stalls.onProgress();
    }
  }

  void onArrival(SeatedRobot member, Arrival arrival) {
    Seat seat = member.seat;
    if (!runState.isMoving(seat)
        || !orders.mayArrive(seat)
        || arrival.getRound() != runState.round()) {
      return;
    }
    if (!placement.isDestination(arrival.getPlace(), seat)) {
      onFailedMove(member, placement.strayed(member.name, seat, arrival.getPlace()));
      return;
    }
    Moved moved =
        Moved.newBuilder()
            .setSeat(seat.number)
            .setNode(runState.destination(seat))
            .setEntryPort(runState.arrivalPort(seat))
            .build();
    commit.accept(Entry.newBuilder().setMoved(moved).build());
    if (seat.isPhysical()) {
      member.percentDriven = 0;
      places.onArrival(seat);
      health.hear(seat, arrival.getHealth());
    }
  }

  void onFault(SeatedRobot member, Fault fault) {
    boolean strayed = fault.hasFound() && runState.isMoving(member.seat) && member.seat.mayDrive();
    String reason =
        strayed
            ? placement.strayed(member.name, member.seat, fault.getFound())
            : placement.stopped(member, fault.getReason());
    if (fault.getLasting()) {
      throw new RunFailedException(reason);
    }
    onFailedMove(member, reason);
  }

  /** A person can put a physical robot back in its bay. Without one, the run fails. */
  private void onFailedMove(SeatedRobot member, String reason) {
    if (!member.seat.isPhysical() || !controls.isAttended()) {
      throw new RunFailedException(reason);
    }
    if (liveness.onFault(member)) {
      String advice = "%s Put the robot in %s.".formatted(reason, placement.bayByHand(member.seat));
      monitor.onFault(member.seat, advice);
      commit.accept(Incidents.of(member.seat, Incident.Kind.FAULT, reason));
      controls.ask(advice);
    }
  }
}
