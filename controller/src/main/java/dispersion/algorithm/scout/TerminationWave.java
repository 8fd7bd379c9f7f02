package dispersion.algorithm.scout;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Inbox;
import dispersion.algorithm.Memory;
import dispersion.algorithm.Senses;
import dispersion.algorithm.Step;
import dispersion.algorithm.scout.Scout.DoneBelow;
import dispersion.algorithm.scout.Scout.Sibling;
import dispersion.algorithm.scout.Scout.Word;

/**
 * The end: a robot that is told visits its other neighbours in the tree, tells them, and
 * terminates.
 */
final class TerminationWave {
  private enum Stop {
    AT_PARENT,
    AT_CHILD,
    WAIT,
    READ,
    HOME
  }

  private final TreeLinks links;
  private Stop stop = Stop.HOME;

  TerminationWave(TreeLinks links) {
    this.links = links;
  }

  /** For the last robot, and for each that is told by a child. */
  Step upward() {
    return links.parent == NO_PORT ? downward() : then(Stop.AT_PARENT, Step.leave(links.parent));
  }

  /** For a robot whose parent knows. */
  Step downward() {
    return links.child == NO_PORT ? Step.terminate() : then(Stop.AT_CHILD, Step.leave(links.child));
  }

  Step step(Inbox heard, Senses senses) {
    return switch (stop) {
      case AT_PARENT -> goHome(senses).saying(new DoneBelow(links.sibling));
      case AT_CHILD -> then(Stop.WAIT, Step.goOn().saying(Word.DONE_ABOVE));
      case WAIT -> then(Stop.READ, Step.goOn());
      case READ -> {
        Sibling reply = heard.find(Sibling.class);
        if (reply == null) {
          throw new AlgorithmException("No settled robot replied where the tree has a child.");
        }
        links.child = reply.port();
        yield goHome(senses);
      }
      case HOME -> downward();
    };
  }

  private Step goHome(Senses senses) {
    return then(Stop.HOME, Step.leave(senses.entryPort().orElseThrow()));
  }

  private Step then(Stop next, Step step) {
    stop = next;
    return step;
  }

  void remember(Memory memory) {
    stop = memory.choice("stop", stop);
  }
}
