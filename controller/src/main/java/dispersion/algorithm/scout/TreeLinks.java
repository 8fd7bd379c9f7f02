package dispersion.algorithm.scout;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Memory;
import dispersion.algorithm.Senses;
import dispersion.algorithm.Step;
import dispersion.algorithm.scout.Scout.Go;
import dispersion.algorithm.scout.Scout.Way;

/**
 * A settled robot's share of the search tree, and the order in which its node's ports are tried.
 */
final class TreeLinks {
  int parent = NO_PORT;

  /** The latest child. Earlier ones are found from it, by their siblings. */
  int child = NO_PORT;

  /** The port, at the parent, of the child before this one. */
  int sibling = NO_PORT;

  /** Ports are tried in a circle from the parent's, or from 0 at the root. */
  int first(Senses senses) {
    if (parent != NO_PORT) {
      return after(parent, senses);
    }
    return senses.degree() > 0 ? 0 : NO_PORT;
  }

  /** The port to try after that one, or none. */
  int after(int port, Senses senses) {
    int next = (port + 1) % senses.degree();
    return next == Math.max(parent, 0) ? NO_PORT : next;
  }

  /** How many ports are left to try, from that one on. */
  int remaining(int port, Senses senses) {
    return port == NO_PORT ? 0 : Math.floorMod(Math.max(parent, 0) - port - 1, senses.degree()) + 1;
  }

  /** Sends the group by a port, which is a child unless they bounce; with none, to the parent. */
  Step send(int port) {
    if (port != NO_PORT) {
      Go go = new Go(port, Way.FORWARD, child);
      child = port;
      return Step.listen().saying(go);
    }
    if (parent == NO_PORT) {
      throw AlgorithmException.trackIsFull();
    }
    return Step.listen().saying(new Go(parent, Way.BACKTRACK, NO_PORT));
  }

  void remember(Memory memory) {
    parent = memory.port("parent", parent);
    child = memory.port("child", child);
    sibling = memory.port("sibling", sibling);
  }
}
