package dispersion.algorithm;

/** One robot's share of an algorithm: its variables, and what it does in a subround. */
public interface Program {
  /**
   * Takes one subround.
   *
   * @param heard what others at this node broadcast in the last subround; empty as a round begins
   * @throws AlgorithmException if the robot finds that dispersion is impossible
   */
  Step step(Inbox heard, Senses senses);

  /**
   * Passes each variable through {@code memory} and keeps what comes back, as in {@code parent =
   * memory.port("parent", parent)}. This one method packs, restores, measures and shows the state,
   * so a variable left out of it is lost at a reboot.
   */
  void remember(Memory memory);

  /** What an onlooker is told. It has no effect on the run. */
  Standing standing();
}
