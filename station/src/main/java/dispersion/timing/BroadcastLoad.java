package dispersion.timing;

import dispersion.algorithm.Algorithm;
import dispersion.algorithm.Election;
import dispersion.algorithm.Inbox;
import dispersion.algorithm.Memory;
import dispersion.algorithm.Message;
import dispersion.algorithm.Program;
import dispersion.algorithm.Senses;
import dispersion.algorithm.Standing;
import dispersion.algorithm.Step;
import java.util.List;

/**
 * No way to disperse: every robot speaks in every subround, which is the protocol's hardest work.
 */
final class BroadcastLoad implements Algorithm, Program {
  @Override
  public String name() {
    return "chatter";
  }

  @Override
  public Program newProgram() {
    return this;
  }

  @Override
  public List<Class<? extends Message>> messages() {
    return List.of(Election.Call.class);
  }

  @Override
  public Step step(Inbox heard, Senses senses) {
    return Step.goOn().saying(senses.flipCoin() ? Election.Call.HEADS : Election.Call.START);
  }

  @Override
  public void remember(Memory memory) {}

  @Override
  public Standing standing() {
    return new Standing("chatter", 1, false);
  }
}
