package dispersion.algorithm.walk;

import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Election;
import dispersion.algorithm.Inbox;
import dispersion.algorithm.Memory;
import dispersion.algorithm.Program;
import dispersion.algorithm.Senses;
import dispersion.algorithm.Standing;
import dispersion.algorithm.Step;
import dispersion.algorithm.walk.Walk.Word;

/**
 * On an empty node one of those present settles. All others leave, each by a port of its own
 * choice.
 */
final class WalkProgram implements Program {
  private enum Phase {
    ASK,
    WAIT,
    READ,
    ELECT,
    SETTLED
  }

  private final Election election = new Election();
  private Phase phase = Phase.ASK;

  @Override
  public Step step(Inbox heard, Senses senses) {
    return switch (phase) {
      case ASK -> then(Phase.WAIT, Step.goOn().saying(Word.ANYONE_HOME));
      case WAIT -> then(Phase.READ, Step.goOn());
      case READ ->
          heard.has(Word.HOME) ? takeRandomPort(senses) : then(Phase.ELECT, election.start());
      case ELECT ->
          switch (election.result(heard)) {
            case OPEN -> election.flip(heard, senses);
            case LEADER, ALONE -> then(Phase.SETTLED, Step.listen());
            case FOLLOWER -> takeRandomPort(senses);
          };
      case SETTLED -> heard.has(Word.ANYONE_HOME) ? Step.listen().saying(Word.HOME) : Step.listen();
    };
  }

  /**
   * Flips enough coins to name any port, and again if they name none, so all are equally likely.
   */
  private Step takeRandomPort(Senses senses) {
    int degree = senses.degree();
    if (degree == 0) {
      throw AlgorithmException.trackIsFull();
    }
    int port;
    do {
      port = 0;
      for (long choices = 1; choices < degree; choices *= 2) {
        port = 2 * port + (senses.flipCoin() ? 1 : 0);
      }
    } while (port >= degree);
    return then(Phase.ASK, Step.leave(port));
  }

  private Step then(Phase next, Step step) {
    phase = next;
    return step;
  }

  @Override
  public void remember(Memory memory) {
    phase = memory.choice("phase", phase);
    if (phase == Phase.ELECT) {
      election.remember(memory);
    }
  }

  @Override
  public Standing standing() {
    return phase == Phase.SETTLED
        ? new Standing("settled", 1, true)
        : new Standing("explore", 1, false);
  }
}
