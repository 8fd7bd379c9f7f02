package dispersion.link;

import dispersion.proto.Arrival;
import dispersion.proto.Fault;
import org.jspecify.annotations.Nullable;

/**
 * Where a robot stands with the clock that it follows. Each life begins {@link Unseated}, and only
 * moves down this list; {@link FleetMember} makes the transitions.
 */
sealed interface Membership {
  /** It says hello until it is admitted. It may drive a trip that makes no move. */
  record Unseated() implements Membership {}

  /**
   * It answers ticks and makes moves.
   *
   * @param arrival the end of its last move, if it has made one in this life
   */
  record Seated(TurnTaker turnTaker, @Nullable Arrival arrival) implements Membership {}

  /** It stands still, and reports the fault in place of each hello. */
  record Faulted(Fault fault) implements Membership {}

  /** It stands still, and says no more hellos. */
  record Refused() implements Membership {}

  default boolean takesOrders() {
    return this instanceof Unseated || this instanceof Seated;
  }
}
