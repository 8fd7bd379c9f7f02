package dispersion.clock;

import static java.util.Objects.requireNonNull;

import dispersion.proto.Entry;
import dispersion.proto.Granted;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Sends the ticks and moves that the ledger makes due, as far as the gate and the traffic allow.
 * Nothing goes out before the entries that led to it are durable. All seats must have their robots.
 */
final class Dispatcher {
  private final Ledger ledger;
  private final Journal journal;
  private final Outbox outbox;
  private final Roster roster;
  private final Gate gate;
  private final Consumer<Entry> commit;

  /** The last round whose moves have been ordered. */
  private long orderedRound;

  /** Whether traffic control may have something new to grant. */
  private boolean floorChanged;

  Dispatcher(
      Ledger ledger,
      Journal journal,
      Outbox outbox,
      Roster roster,
      Gate gate,
      Consumer<Entry> commit) {
    this.ledger = ledger;
    this.journal = journal;
    this.outbox = outbox;
    this.roster = roster;
    this.gate = gate;
    this.commit = commit;
  }

  /** Returns whether the run now waits for the gate, and for no robot. */
  boolean dispatch(long nowMillis) {
    return ledger.conversations().isEmpty() ? orderMoves() : sendTicks(nowMillis);
  }

  /** A physical robot has arrived, and so has let go of two junctions. */
  void floorChanged() {
    floorChanged = true;
  }

  /** Repeats all that has been sent and not answered. */
  void resend() {
    journal.sync();
    ledger.conversations().stream()
        .filter(conversation -> !ledger.unticked().contains(conversation))
        .forEach(outbox::tick);
    if (orderedRound == ledger.round()) {
      ledger.movers().forEach(this::order);
    }
  }

  private boolean sendTicks(long nowMillis) {
    Set<Conversation> due = ledger.unticked();
    // The nodes of a round go at their own speeds, so a single step waits until all have answered.
    if (due.isEmpty() || (gate.isPaused() && due.size() < ledger.conversations().size())) {
      return false;
    }
    if (!gate.letsTick(ledger.round(), nowMillis)) {
      return true;
    }
    journal.sync();
    due.forEach(outbox::tick);
    due.clear();
    return false;
  }

  private boolean orderMoves() {
    if (!gate.letsMove(ledger.round())) {
      return orderedRound < ledger.round() || ledger.movers().stream().noneMatch(Seat::mayDrive);
    }
    if (orderedRound < ledger.round()) {
      orderedRound = ledger.round();
      floorChanged = true;
      journal.sync();
      ledger.movers().forEach(this::order);
    }
    if (floorChanged) {
      floorChanged = false;
      for (Granted grant : Traffic.grants(ledger, roster::spareBays)) {
        commit.accept(Entry.newBuilder().setGranted(grant).build());
        journal.sync();
        order(ledger.seats().get(grant.getSeat()));
      }
    }
    return false;
  }

  private void order(Seat seat) {
    if (seat.mayDrive()) {
      outbox.move(requireNonNull(roster.holder(seat)));
    }
  }
}
