package dispersion.algorithm;

import java.util.OptionalInt;

/** All that a robot can find out by itself. */
public interface Senses {
  /** The number of ports at this node. They are numbered from 0. */
  int degree();

  /** The port by which the robot came to this node; empty until its first move. */
  OptionalInt entryPort();

  /** Flips a fair coin. True is heads. */
  boolean flipCoin();
}
