package dispersion.floor;

import dispersion.sim.Engine;
import dispersion.sim.Observer;
import dispersion.sim.RoundLimit;
import dispersion.sim.Scenario;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Counts the bays that one run takes. A junction needs a bay for each robot that it holds after a
 * round. If some of the round's moves form a cycle through it, it needs one more, so that one of
 * them can go first.
 */
final class BayCounter implements Observer {
  private record Crossing(int from, int to) {}

  private final int[] places;
  private final int[] crowds;
  private final int[] needed;
  private final int[] wanted;
  private final List<Crossing> crossings = new ArrayList<>();

  private BayCounter(Scenario scenario) {
    places = IntStream.range(0, scenario.robots()).map(scenario::start).toArray();
    crowds = new int[scenario.track().nodeCount()];
    Arrays.stream(places).forEach(node -> crowds[node]++);
    needed = Arrays.stream(crowds).map(count -> Math.max(1, count)).toArray();
    wanted = needed.clone();
  }

  static Bays count(Scenario scenario) {
    BayCounter counter = new BayCounter(scenario);
    Engine engine = new Engine(scenario).observedBy(counter);
    RoundLimit limit = RoundLimit.usualFor(scenario.track());
    while (!engine.isOver()) {
      limit.admit(engine.round() + 1);
      engine.playRound();
      counter.endRound();
    }
    return new Bays(counter.needed, counter.wanted);
  }

  @Override
  public void stepped(Subround subround) {}

  @Override
  public void moved(int robot, int node, int entryPort) {
    crossings.add(new Crossing(places[robot], node));
    places[robot] = node;
    wanted[node] = Math.max(wanted[node], ++crowds[node]);
  }

  private void endRound() {
    Map<Integer, Set<Integer>> onward = new HashMap<>();
    for (Crossing crossing : crossings) {
      crowds[crossing.from()]--;
      onward.computeIfAbsent(crossing.from(), unused -> new HashSet<>()).add(crossing.to());
    }
    crossings.stream()
        .map(Crossing::to)
        .distinct()
        .forEach(
            node ->
                needed[node] =
                    Math.max(needed[node], crowds[node] + (isOnCycle(node, onward) ? 1 : 0)));
    crossings.clear();
  }

  private static boolean isOnCycle(int node, Map<Integer, Set<Integer>> onward) {
    Set<Integer> reached = new HashSet<>();
    Deque<Integer> open = new ArrayDeque<>(List.of(node));
    while (!open.isEmpty()) {
      onward.getOrDefault(open.pop(), Set.of()).stream().filter(reached::add).forEach(open::push);
    }
    return reached.contains(node);
  }
}
