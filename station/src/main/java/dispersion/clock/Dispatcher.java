package dispersion.clock;

import static java.util.Objects.requireNonNull;

import java.util.Set;

/**
 * Sends the ticks and moves that the run state makes due, as far as the gate and the traffic allow.
 * Nothing goes out before the entries that led to it are durable. All seats must have their robots.
 */
final class Dispatcher {
  private final RunState runState;
  private final Journal journal;
  private final Outbox outbox;
  private final Roster roster;
  private final OperatorGate gate;
  private final TripPlanner trips;

  /** The last round whose moves have been ordered. */
  private long orderedRound;

  Dispatcher(
      RunState runState,
      Journal journal,
      Outbox outbox,
      Roster roster,
      OperatorGate gate,
      TripPlanner trips) {
    this.runState = runState;
    this.journal = journal;
    this.outbox = outbox;
    this.roster = roster;
    this.gate = gate;
    this.trips = trips;
  }

  /** Returns whether the run now waits for the gate, and for no robot. */
  boolean dispatch(long nowMillis) {
    if (runState.nodeRounds().isEmpty()) {
      return orderMoves();
    }
    // A robot that is still parking has arrived, but must stand to be checked and replaced.
    return runState.traffic().isIdle() && sendTicks(nowMillis);
  }

  /** Repeats all that has been sent and not answered. */
  void resend() {
    journal.sync();
    runState.nodeRounds().stream()
        .filter(nodeRound -> !runState.unticked().contains(nodeRound))
        .forEach(outbox::tick);
    if (orderedRound == runState.round()) {
      runState.movers().forEach(this::order);
    }
  }

  private boolean sendTicks(long nowMillis) {
    Set<NodeRound> due = runState.unticked();
    // The nodes of a round go at their own speeds, so a single step waits until all have answered.
    if (due.isEmpty() || (gate.isPaused() && due.size() < runState.nodeRounds().size())) {
      return false;
    }
    if (!gate.letsTick(runState.round(), nowMillis)) {
      return true;
    }
    journal.sync();
    due.forEach(outbox::tick);
    due.clear();
    return false;
  }

  private boolean orderMoves() {
    if (!gate.letsMove(runState.round())) {
      return runState.traffic().isIdle()
          && (orderedRound < runState.round()
              || runState.movers().stream().allMatch(Seat::isPhysical));
    }
    if (orderedRound < runState.round()) {
      orderedRound = runState.round();
      journal.sync();
      runState.movers().forEach(this::order);
    }
    trips.planMoves();
    return false;
  }

  private void order(Seat seat) {
    if (!seat.isPhysical()) {
      outbox.move(requireNonNull(roster.holder(seat)));
    }
  }
}
