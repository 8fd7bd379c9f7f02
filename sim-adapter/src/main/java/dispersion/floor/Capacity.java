package dispersion.floor;

import dispersion.BadInputException;
import dispersion.sim.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Says whether a floor has the bays that a run needs. */
public final class Capacity {
  private static final int MOST_NAMED = 8;

  private Capacity() {}

  public static boolean holds(Floor floor, Scenario scenario) {
    return shortages(floor, scenario).isEmpty();
  }

  /** Throws {@link BadInputException} with the bays that are missing. */
  public static void require(Floor floor, Scenario scenario) {
    List<String> shortages = shortages(floor, scenario);
    if (shortages.isEmpty()) {
      return;
    }
    int named = Math.min(shortages.size(), MOST_NAMED);
    int most = mostRobots(floor, scenario);
    throw new BadInputException(
        "The floor has too few bays for %d robots running %s from '%s': %s%s. It has enough for --robots %d. For more, make a new sheet with these options."
            .formatted(
                scenario.robots(),
                scenario.algorithm().name(),
                scenario.track().name(scenario.root()),
                String.join("; ", shortages.subList(0, named)),
                named < shortages.size()
                    ? "; and %d more junctions lack some".formatted(shortages.size() - named)
                    : "",
                most));
  }

  /** The largest fleet, up to the scenario's, for which the floor holds that run. */
  public static int mostRobots(Floor floor, Scenario scenario) {
    // Each junction has a bay, so one robot always fits.
    int fits = 1;
    int tooMany = scenario.robots() + 1;
    for (int robots = scenario.robots(); robots > fits; robots = (fits + tooMany) / 2) {
      Scenario smaller = scenario.robots(robots);
      if (hasRoomAtStart(floor, smaller) && holds(floor, smaller)) {
        fits = robots;
      } else {
        tooMany = robots;
      }
    }
    return fits;
  }

  /** This takes no simulation. */
  private static boolean hasRoomAtStart(Floor floor, Scenario scenario) {
    return IntStream.range(0, scenario.robots())
            .filter(robot -> scenario.start(robot) == scenario.root())
            .count()
        <= floor.junctions().get(scenario.root()).bays();
  }

  private static List<String> shortages(Floor floor, Scenario scenario) {
    int[] needed = Bays.of(scenario).needed();
    List<String> shortages = new ArrayList<>();
    for (int node = 0; node < needed.length; node++) {
      Junction junction = floor.junctions().get(node);
      if (junction.bays() < needed[node]) {
        shortages.add(
            "'%s' has %d and needs %d".formatted(junction.name(), junction.bays(), needed[node]));
      }
    }
    return shortages;
  }
}
