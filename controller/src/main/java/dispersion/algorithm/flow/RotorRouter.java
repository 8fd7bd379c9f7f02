package dispersion.algorithm.flow;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Election.Call;
import dispersion.algorithm.Inbox;
import dispersion.algorithm.Memory;
import dispersion.algorithm.Senses;
import dispersion.algorithm.Step;
import dispersion.algorithm.flow.Flow.Entered;
import dispersion.algorithm.flow.Flow.Home;
import dispersion.algorithm.flow.Flow.Offer;
import dispersion.algorithm.flow.Flow.Way;
import dispersion.algorithm.flow.Flow.Word;

/**
 * A settled robot: it closes the ports that travellers come in by, and deals them the open ones.
 */
final class RotorRouter {
  private enum Phase {
    /** Until a round begins with travellers here. */
    IDLE,
    /** Until the last arrival has reported. */
    HEAR_REPORTS,
    /** It has just made an offer, and will hear how many stand for it. */
    OFFERED,
    /** Until one of them has won. */
    AWAIT_WINNER
  }

  private final OpenPorts ports = new OpenPorts();
  private Phase phase = Phase.IDLE;

  /** The offers that may follow the present one in this round. */
  private int offersLeft;

  /** Settles on the root, with or without others to deal out. */
  Step settleOnRoot(boolean alone, Senses senses) {
    ports.open(NO_PORT, senses.degree());
    return alone ? idle() : beginDeal(senses);
  }

  /** Settles beyond the root. Any others that came with it have yet to report. */
  Step settle(boolean alone, Senses senses) {
    ports.open(senses.entryPort().orElseThrow(), senses.degree());
    return alone ? idle() : then(Phase.HEAR_REPORTS, Step.listen());
  }

  Step step(Inbox heard, Senses senses) {
    return switch (phase) {
      case IDLE -> greet(heard, senses);
      case HEAR_REPORTS -> hearReport(heard, senses);
      case OFFERED -> countCandidates(heard, senses);
      case AWAIT_WINNER -> heard.count(Call.HEADS) == 1 ? offer(senses) : Step.listen();
    };
  }

  private Step greet(Inbox heard, Senses senses) {
    if (heard.has(Call.START)) {
      return then(Phase.HEAR_REPORTS, Step.listen().saying(new Home(ports.parent())));
    }
    return heard.has(Word.WAITING) ? beginDeal(senses) : Step.listen();
  }

  private Step hearReport(Inbox heard, Senses senses) {
    Entered entered = heard.find(Entered.class);
    if (entered == null) {
      return Step.listen();
    }
    ports.close(entered.port(), senses.degree());
    return entered.last() ? beginDeal(senses) : Step.listen();
  }

  /** The root sends one traveller a round, which keeps the crowds beyond it small. */
  private Step beginDeal(Senses senses) {
    offersLeft = isRoot() ? 1 : Math.max(1, ports.count(senses.degree()));
    return offer(senses);
  }

  private Step offer(Senses senses) {
    offersLeft--;
    int port = ports.next(senses.degree());
    Step step = then(Phase.OFFERED, Step.goOn());
    if (port != NO_PORT) {
      return step.saying(new Offer(port, Way.OUT, offersLeft == 0));
    }
    return isRoot() ? step : step.saying(new Offer(ports.parent(), Way.BACK, true));
  }

  private Step countCandidates(Inbox heard, Senses senses) {
    int candidates = heard.count(Call.START);
    if (candidates == 0) {
      return idle();
    }
    if (isRoot() && ports.next(senses.degree()) == NO_PORT) {
      throw AlgorithmException.trackIsFull();
    }
    ports.advance(senses.degree());
    return candidates == 1 || offersLeft == 0 ? idle() : then(Phase.AWAIT_WINNER, Step.listen());
  }

  private boolean isRoot() {
    return ports.parent() == NO_PORT;
  }

  private Step idle() {
    return then(Phase.IDLE, Step.listen());
  }

  private Step then(Phase next, Step step) {
    phase = next;
    return step;
  }

  void remember(Memory memory) {
    phase = memory.choice("phase", phase);
    ports.remember(memory);
    if (phase == Phase.OFFERED || phase == Phase.AWAIT_WINNER) {
      offersLeft = memory.integer("offersLeft", offersLeft, OpenPorts.WINDOW - 1);
    }
  }
}
