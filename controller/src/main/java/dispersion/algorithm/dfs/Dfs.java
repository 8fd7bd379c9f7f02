package dispersion.algorithm.dfs;

import dispersion.algorithm.Algorithm;
import dispersion.algorithm.Election;
import dispersion.algorithm.Message;
import dispersion.algorithm.Narrator;
import dispersion.algorithm.Program;
import dispersion.algorithm.words.Group;
import java.util.List;
import java.util.Optional;

/** The paper's algorithm, {@code dfs}, and what its robots say. */
public final class Dfs implements Algorithm, Narrator {
  /** The paper's Query(). */
  public enum Ask implements Message {
    QUERY
  }

  /** A settled robot's reply to a query. */
  public record Settled(int parent, int child, boolean visited) implements Message {}

  /** "Set child x", said in stage 2. */
  public record SetChild(int child) implements Message {}

  /** "Set visited = 1" and "terminate", said in stage 3. One round may need both. */
  public record Instruct(boolean setVisited, boolean terminate) implements Message {}

  @Override
  public String name() {
    return "dfs";
  }

  @Override
  public Program newProgram() {
    return new DfsProgram();
  }

  @Override
  public List<Class<? extends Message>> messages() {
    return List.of(Ask.class, Election.Call.class, Settled.class, SetChild.class, Instruct.class);
  }

  @Override
  public Optional<String> explain(List<Robot> robots) {
    return Optional.of(DfsSentences.of(new Group(robots)));
  }

  @Override
  public List<String> stages() {
    return List.of("search", "back to the root", "tell everyone");
  }
}
