package dispersion.algorithm.scout;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.algorithm.Election;
import dispersion.algorithm.Inbox;
import dispersion.algorithm.Memory;
import dispersion.algorithm.Senses;
import dispersion.algorithm.Step;
import dispersion.algorithm.scout.Scout.Ask;
import dispersion.algorithm.scout.Scout.Offer;
import dispersion.algorithm.scout.Scout.Word;

/**
 * The part of an explorer or a guest in a {@link Probe}: it stands for ports, and reports on its
 * own.
 */
final class ProbeHelper {
  private enum Duty {
    IDLE,
    STANDING,
    AWAY
  }

  private final Election election = new Election();
  private final ProbeTrip trip = new ProbeTrip();
  private Duty duty = Duty.IDLE;

  /** The port that it stands for or probes, and afterwards the port if that was empty. */
  private int port = NO_PORT;

  Step step(Inbox heard, Senses senses) {
    return switch (duty) {
      case IDLE -> idle(heard);
      case STANDING -> stand(heard, senses);
      case AWAY -> trip.isOver() ? report() : trip.step(heard, senses);
    };
  }

  /** Forgets the last probe. */
  void dismiss() {
    port = NO_PORT;
  }

  private Step idle(Inbox heard) {
    Offer offer = heard.find(Offer.class);
    if (offer != null) {
      port = offer.port();
      duty = Duty.STANDING;
      return election.start();
    }
    Ask ask = heard.find(Ask.class);
    return ask != null && ask.port() == port
        ? Step.listen().saying(Word.FOUND_EMPTY)
        : Step.listen();
  }

  private Step stand(Inbox heard, Senses senses) {
    return switch (election.result(heard)) {
      case OPEN -> election.flip(heard, senses);
      case LEADER, ALONE -> {
        duty = Duty.AWAY;
        yield trip.setOut(port).saying(Word.TAKEN);
      }
      case FOLLOWER -> {
        duty = Duty.IDLE;
        port = NO_PORT;
        yield Step.listen();
      }
    };
  }

  private Step report() {
    duty = Duty.IDLE;
    port = trip.foundEmpty() ? port : NO_PORT;
    return Step.listen().saying(trip.foundEmpty() ? Word.FOUND_EMPTY : Word.FOUND_OCCUPIED);
  }

  void remember(Memory memory) {
    duty = memory.choice("duty", duty);
    port = memory.port("port", port);
    if (duty == Duty.STANDING) {
      election.remember(memory);
    } else if (duty == Duty.AWAY) {
      trip.remember(memory);
    }
  }
}
