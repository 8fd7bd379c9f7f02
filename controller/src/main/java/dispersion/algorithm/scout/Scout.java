package dispersion.algorithm.scout;

import dispersion.algorithm.Algorithm;
import dispersion.algorithm.Election;
import dispersion.algorithm.Message;
import dispersion.algorithm.Narrator;
import dispersion.algorithm.Program;
import dispersion.algorithm.words.Group;
import java.util.List;
import java.util.Optional;

/** The algorithm {@code scout}, and what its robots say. */
public final class Scout implements Algorithm, Narrator {
  /** Why the group crosses an edge. */
  public enum Way {
    /** To see whether the node beyond is empty. */
    FORWARD,
    /** Back, because it was not. */
    BOUNCE,
    /** Back to the parent, with every port tried. */
    BACKTRACK
  }

  /** The group's greeting. {@code sibling} is the latest child of the node that sent it forward. */
  public record Arrive(int entry, Way way, int sibling) implements Message {}

  /** The settled robot's order to the group. It ends a probe too. */
  public record Go(int port, Way way, int sibling) implements Message {}

  /** A port to probe, for whoever wins an election. */
  public record Offer(int port) implements Message {}

  /** Asks whether the node beyond that port was found empty. */
  public record Ask(int port) implements Message {}

  /** A scout's invitation to a settled robot, to come and probe too. */
  public record Follow(int port) implements Message {}

  /** The wave, from a node's latest child. */
  public record DoneBelow(int sibling) implements Message {}

  /** A child's reply to the wave: the next child to tell. */
  public record Sibling(int port) implements Message {}

  /** What is said without a port. */
  public enum Word implements Message {
    TAKEN,
    ANYONE_HOME,
    HOME,
    FOUND_EMPTY,
    FOUND_OCCUPIED,
    DONE_ABOVE
  }

  @Override
  public String name() {
    return "scout";
  }

  @Override
  public Program newProgram() {
    return new ScoutProgram();
  }

  @Override
  public List<Class<? extends Message>> messages() {
    return List.of(
        Word.class,
        Election.Call.class,
        Arrive.class,
        Go.class,
        Offer.class,
        Ask.class,
        Follow.class,
        DoneBelow.class,
        Sibling.class);
  }

  @Override
  public Optional<String> explain(List<Robot> robots) {
    return ScoutSentences.of(new Group(robots));
  }

  @Override
  public List<String> stages() {
    return List.of("search", "tell everyone");
  }
}
