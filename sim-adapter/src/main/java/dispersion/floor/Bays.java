package dispersion.floor;

import dispersion.sim.Engine;
import dispersion.sim.Observer;
import dispersion.sim.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How many bays each junction needs for a fleet. */
public final class Bays {
  private static final int TRIALS = 4;

  private Bays() {}

  /**
   * Finds it by simulation: a junction needs room for those who are there and those who arrive in
   * one round. If that depends on the coins, every junction gets a bay for each robot.
   */
  public static int[] needed(Scenario scenario) {
    if (scenario.algorithm().rooted()) {
      int[] bays = simulate(scenario);
      if (IntStream.range(0, TRIALS)
          .allMatch(seed -> Arrays.equals(simulate(scenario.seed(seed)), bays))) {
        return bays;
      }
    }
    int[] forAll = new int[scenario.track().nodeCount()];
    Arrays.fill(forAll, scenario.robots());
    return forAll;
  }

  private static int[] simulate(Scenario scenario) {
    int[] places = IntStream.range(0, scenario.robots()).map(scenario::start).toArray();
    int[] taken = new int[scenario.track().nodeCount()];
    Arrays.stream(places).forEach(node -> taken[node]++);
    int[] bays = Arrays.stream(taken).map(count -> Math.max(1, count)).toArray();
    List<Integer> vacated = new ArrayList<>();
    Engine engine =
        new Engine(scenario)
            .observedBy(
                new Observer() {
                  @Override
                  public void stepped(Subround subround) {}

                  @Override
                  public void moved(int robot, int node, int entryPort) {
                    vacated.add(places[robot]);
                    places[robot] = node;
                    bays[node] = Math.max(bays[node], ++taken[node]);
                  }
                });
    while (!engine.isOver()) {
      engine.playRound();
      vacated.forEach(node -> taken[node]--);
      vacated.clear();
    }
    return bays;
  }
}
