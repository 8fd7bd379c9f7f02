package dispersion.clock;

import dispersion.proto.Confirmed;
import dispersion.proto.Entry;
import java.util.List;
import java.util.function.Consumer;

/** Confirms where the robots stand once the last round is over, which finishes a run on a floor. */
final class FinalPlaceCheck {
  private enum State {
    NOT_BEGUN,
    ROLL_CALL,
    /** Some cannot be heard, and the operator may vouch for them. */
    OPERATOR_ASKED
  }

  private final Roster roster;
  private final PlaceCheck places;
  private final Placement placement;
  private final OperatorGate gate;
  private final RunControls controls;
  private final StallMonitor stalls;
  private final Consumer<Entry> commit;
  private State state = State.NOT_BEGUN;

  FinalPlaceCheck(
      Roster roster,
      PlaceCheck places,
      Placement placement,
      OperatorGate gate,
      RunControls controls,
      StallMonitor stalls,
      Consumer<Entry> commit) {
    this.roster = roster;
    this.places = places;
    this.placement = placement;
    this.gate = gate;
    this.controls = controls;
    this.stalls = stalls;
    this.commit = commit;
  }

  /** The verdict rests on the tags that robots read after the last round. */
  void advance() {
    if (state == State.NOT_BEGUN) {
      state = State.ROLL_CALL;
      places.callRoll();
    }
    List<Seat> unheard = roster.missing().toList();
    if (!places.isClear()) {
      return;
    }
    boolean vouched = state == State.OPERATOR_ASKED && !gate.isPaused();
    if (unheard.isEmpty() || vouched) {
      Confirmed.Builder confirmed = Confirmed.newBuilder();
      unheard.forEach(seat -> confirmed.addVouched(seat.number));
      commit.accept(Entry.newBuilder().setConfirmed(confirmed).build());
    } else if (state == State.ROLL_CALL && gate.isAttended() && stalls.isLongStalled()) {
      state = State.OPERATOR_ASKED;
      for (Seat seat : unheard) {
        controls.ask(
            "Robot '%s' cannot be heard, so its place is not confirmed. Switch it on, or see for yourself that it stands in %s."
                .formatted(seat.label(), placement.bay(seat)));
      }
    }
  }
}
