package dispersion.algorithm.flow;

import dispersion.algorithm.Algorithm;
import dispersion.algorithm.Election;
import dispersion.algorithm.Message;
import dispersion.algorithm.Narrator;
import dispersion.algorithm.Program;
import dispersion.algorithm.words.Group;
import java.util.List;
import java.util.Optional;

/**
 * The algorithm {@code flow}, and what its robots say. No settled robot can know that the last
 * traveller has passed, so nobody terminates.
 */
public final class Flow implements Algorithm, Narrator {
  /** Why a traveller crosses an edge. */
  public enum Way {
    /** To look for an empty node. */
    OUT,
    /** Back, because there is none this way. */
    BACK
  }

  /** What is said without a port. */
  public enum Word implements Message {
    /** Opens a round, for a traveller that has stayed here since the last one. */
    WAITING
  }

  /**
   * The settled robot's reply to those who arrive.
   *
   * @param parent its parent port, or no port at the root
   */
  public record Home(int parent) implements Message {}

  /**
   * An arrival's report. Arrivals report one by one, the lowest port first.
   *
   * @param port the port that it came in by
   * @param last whether all others have reported
   */
  public record Entered(int port, boolean last) implements Message {}

  /**
   * A move, for whichever waiting traveller wins an election.
   *
   * @param port the port to leave by
   * @param way which way that is
   * @param last whether this round has no further offer
   */
  public record Offer(int port, Way way, boolean last) implements Message {}

  @Override
  public String name() {
    return "flow";
  }

  @Override
  public Program newProgram() {
    return new FlowProgram();
  }

  @Override
  public List<Class<? extends Message>> messages() {
    return List.of(Word.class, Election.Call.class, Home.class, Entered.class, Offer.class);
  }

  @Override
  public boolean terminates() {
    return false;
  }

  @Override
  public Optional<String> explain(List<Robot> robots) {
    return Optional.of(FlowSentences.of(new Group(robots)));
  }
}
