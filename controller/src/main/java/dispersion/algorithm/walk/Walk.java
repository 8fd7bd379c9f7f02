package dispersion.algorithm.walk;

import dispersion.algorithm.Algorithm;
import dispersion.algorithm.Election;
import dispersion.algorithm.Message;
import dispersion.algorithm.Narrator;
import dispersion.algorithm.Program;
import dispersion.algorithm.words.Group;
import java.util.List;
import java.util.Optional;

/** The algorithm {@code walk}. Nobody can know that all have settled, so nobody terminates. */
public final class Walk implements Algorithm, Narrator {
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

  @Override
  public Optional<String> explain(List<Robot> robots) {
    return Optional.of(WalkSentences.of(new Group(robots)));
  }
}
