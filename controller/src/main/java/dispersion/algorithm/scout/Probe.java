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
 * The part of the settled robot whose node's ports are probed. It offers them in order until every
 * robot has one, itself last. It repeats that until one is found empty or none is left, and then
 * sends the group on.
 */
final class Probe {
  /** A reply takes two subrounds to come, so each question is followed by a wait. */
  private enum Task {
    OFFERED,
    COUNT,
    AWAIT_TAKER,
    AWAY,
    GATHER,
    GATHER_WITH_A_FIND,
    ASKED,
    HEAR
  }

  private final TreeLinks links;
  private final ProbeTrip trip = new ProbeTrip();
  private Task task = Task.OFFERED;

  /** The ports of the present trip run from {@code first} to just before {@code next}. */
  private int first = NO_PORT;

  private int next = NO_PORT;

  Probe(TreeLinks links) {
    this.links = links;
  }

  /**
   * Goes on from that port, after a bounce. With two ports left, the group's own luck is as good.
   */
  Step begin(int port, Senses senses) {
    return links.remaining(port, senses) > 2 ? trip(port) : links.send(port);
  }

  /** For the last port, the group's own visit is no slower than a trip. */
  private Step goOnFrom(int port, Senses senses) {
    return links.remaining(port, senses) > 1 ? trip(port) : links.send(port);
  }

  private Step trip(int port) {
    first = port;
    next = port;
    return offer();
  }

  Step step(Inbox heard, Senses senses) {
    return switch (task) {
      case OFFERED -> then(Task.COUNT, Step.goOn());
      case COUNT ->
          heard.has(Election.Call.START) ? then(Task.AWAIT_TAKER, Step.listen()) : goItself(senses);
      case AWAIT_TAKER -> heard.has(Word.TAKEN) ? taken(senses) : Step.listen();
      case AWAY ->
          trip.isOver()
              ? then(trip.foundEmpty() ? Task.GATHER_WITH_A_FIND : Task.GATHER, Step.listen())
              : trip.step(heard, senses);
      case GATHER, GATHER_WITH_A_FIND -> gather(heard, senses);
      case ASKED -> then(Task.HEAR, Step.goOn());
      case HEAR ->
          heard.has(Word.FOUND_EMPTY) ? links.send(first) : ask(links.after(first, senses), senses);
    };
  }

  private Step offer() {
    return then(Task.OFFERED, Step.goOn().saying(new Offer(next)));
  }

  private Step taken(Senses senses) {
    next = links.after(next, senses);
    return next == NO_PORT ? then(Task.GATHER, Step.listen()) : offer();
  }

  private Step goItself(Senses senses) {
    Step out = trip.setOut(next);
    next = links.after(next, senses);
    return then(Task.AWAY, out);
  }

  private Step gather(Inbox heard, Senses senses) {
    if (task == Task.GATHER_WITH_A_FIND || heard.has(Word.FOUND_EMPTY)) {
      return ask(first, senses);
    }
    // A scout on a loop comes by a round early, and gets no reply.
    return heard.has(Word.FOUND_OCCUPIED) ? goOnFrom(next, senses) : Step.listen();
  }

  /** Calls the trip's ports in order. One was empty, so the last needs no call. */
  private Step ask(int port, Senses senses) {
    first = port;
    return links.after(port, senses) == next
        ? links.send(port)
        : then(Task.ASKED, Step.goOn().saying(new Ask(port)));
  }

  private Step then(Task nextTask, Step step) {
    task = nextTask;
    return step;
  }

  void remember(Memory memory) {
    task = memory.choice("task", task);
    first = memory.port("first", first);
    next = memory.port("next", next);
    if (task == Task.AWAY) {
      trip.remember(memory);
    }
  }
}
