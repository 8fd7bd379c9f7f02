package dispersion.controller;

import dispersion.algorithm.Senses;

/** All that the algorithm may sense or do: the three {@link Senses}, and a move. */
public interface HardwareAbstraction extends Senses {
  /** Leaves by the port, and returns on arrival at the next node. */
  void move(int port);
}
