package dispersion.algorithm.walk;

import dispersion.algorithm.Algorithm;
import dispersion.algorithm.Election;
import dispersion.algorithm.Message;
import dispersion.algorithm.Program;
import java.util.List;

/** The algorithm {@code walk}. Nobody can know that all have settled, so nobody terminates. */
public final class Walk implements Algorithm {
  /** What walkers and settled robots say. */
  public enum Word implements Message {
    ANYONE_HOME,
    HOME
  }

  @Override
  public String name() {
    return "walk";
  }

  @Override
  public Program newProgram() {
    return new WalkProgram();
  }

  @Override
  public List<Class<? extends Message>> messages() {
    return List.of(Word.class, Election.Call.class);
  }

  @Override
  public boolean rooted() {
    return false;
  }

  @Override
  public boolean terminates() {
    return false;
  }
}
