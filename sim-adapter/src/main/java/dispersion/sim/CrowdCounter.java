package dispersion.sim;

/** Counts the robots on each node, to find the largest crowd that a junction must have room for. */
final class CrowdCounter {
  private static final int NO_NODE = -1;

  private final int[] robots;

  /** The node on which all robots start, if there is one. Its crowd is the whole fleet. */
  private final int root;

  private int largest;

  CrowdCounter(Scenario scenario) {
    robots = new int[scenario.track().nodeCount()];
    int count = scenario.robots();
    int shared = scenario.root();
    for (int robot = 0; robot < count; robot++) {
      shared = scenario.start(robot) == shared ? shared : NO_NODE;
    }
    root = shared;
    for (int robot = 0; robot < count; robot++) {
      enter(scenario.start(robot));
    }
  }

  /** All who move in a round leave before any enters. */
  void leave(int node) {
    robots[node]--;
  }

  void enter(int node) {
    if (++robots[node] > largest && node != root) {
      largest = robots[node];
    }
  }

  int largest() {
    return largest;
  }
}
