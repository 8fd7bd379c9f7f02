package dispersion;

import dispersion.algorithm.Algorithm;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Collectors;

/** The algorithms on the class path: ours, and any that a user's jar provides as a service. */
public final class Algorithms {
  private Algorithms() {}

  /** Returns every algorithm, ordered by name. */
  public static List<Algorithm> all() {
    try {
      return ServiceLoader.load(Algorithm.class, Algorithm.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .sorted(Comparator.comparing(Algorithm::name))
          .toList();
    } catch (ServiceConfigurationError e) {
      throw new BadInputException("An algorithm's jar cannot be loaded: " + e.getMessage(), e);
    }
  }

  /** Returns the algorithm of that name, or throws with the names that there are. */
  public static Algorithm named(String name) {
    List<Algorithm> all = all();
    List<Algorithm> found = all.stream().filter(each -> each.name().equals(name)).toList();
    if (found.isEmpty()) {
      String names = all.stream().map(Algorithm::name).collect(Collectors.joining(", "));
      throw new BadInputException(
          "There is no algorithm named '%s'. Choose one of: %s.".formatted(name, names));
    }
    if (found.size() > 1) {
      throw new BadInputException(
          "Two algorithms on the class path are named '%s'. Rename one.".formatted(name));
    }
    return found.get(0);
  }
}
