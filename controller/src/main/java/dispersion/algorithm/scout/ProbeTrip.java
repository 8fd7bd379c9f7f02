package dispersion.algorithm.scout;

import dispersion.algorithm.Inbox;
import dispersion.algorithm.Memory;
import dispersion.algorithm.Senses;
import dispersion.algorithm.Step;
import dispersion.algorithm.scout.Scout.Follow;
import dispersion.algorithm.scout.Scout.Word;

/**
 * One scout's two rounds: out by a port, a question, and back with the robot that it found there.
 */
final class ProbeTrip {
  private enum Leg {
    ASK,
    WAIT,
    READ,
    READ_IN_COMPANY,
    BACK_EMPTY,
    BACK_OCCUPIED
  }

  private Leg leg = Leg.ASK;

  Step setOut(int port) {
    leg = Leg.ASK;
    return Step.leave(port);
  }

  /** Whether the scout has come back. Until then it takes {@link #step}. */
  boolean isOver() {
    return leg == Leg.BACK_EMPTY || leg == Leg.BACK_OCCUPIED;
  }

  boolean foundEmpty() {
    return leg == Leg.BACK_EMPTY;
  }

  Step step(Inbox heard, Senses senses) {
    if (leg == Leg.ASK) {
      leg = Leg.WAIT;
      return Step.goOn().saying(Word.ANYONE_HOME);
    }
    if (leg == Leg.WAIT) {
      leg = heard.has(Word.ANYONE_HOME) ? Leg.READ_IN_COMPANY : Leg.READ;
      return Step.goOn();
    }
    // Scouts that meet over parallel edges invite nobody: their invitations could fill an inbox.
    boolean invites = leg == Leg.READ && heard.has(Word.HOME);
    leg = heard.has(Word.HOME) ? Leg.BACK_OCCUPIED : Leg.BACK_EMPTY;
    int back = senses.entryPort().orElseThrow();
    return invites ? Step.leave(back).saying(new Follow(back)) : Step.leave(back);
  }

  void remember(Memory memory) {
    leg = memory.choice("errand", leg);
  }
}
