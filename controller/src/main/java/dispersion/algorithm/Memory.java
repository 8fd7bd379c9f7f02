package dispersion.algorithm;

/** Takes a program's variables one by one, and returns the value that each is to have. */
public interface Memory {
  /** The paper's ∅, for a variable that holds a port. */
  int NO_PORT = -1;

  /** Costs one bit. */
  boolean flag(String name, boolean value);

  /** Costs ⌈log2 c⌉ bits, for an enum of c constants. */
  <E extends Enum<E>> E choice(String name, E value);

  /**
   * A port or {@link #NO_PORT}. A state with p ports costs at most (p + 1)·⌈log2(Δ+1)⌉ + 1 bits.
   */
  int port(String name, int value);
}
