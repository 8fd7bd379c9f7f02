package dispersion.cli;

import dispersion.Algorithms;
import dispersion.BadInputException;
import dispersion.console.Terminal;
import dispersion.sheet.Sheet;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that fix a run. */
final class ScenarioOptions {
  @Option(
      names = {"-k", "--robots"},
      paramLabel = "K",
      description = "How many robots. Default: the sheet's, or one for each reachable node.")
  @Nullable Integer robots;

  @Option(
      names = "--root",
      paramLabel = "NAME",
      description = "The node on which all robots start. Default: the sheet's, or the first.")
  List<String> roots = new ArrayList<>();

  @Option(
      names = "--start",
      paramLabel = "A,B,C",
      description = "For walk: a node for each robot. With --robots, they are dealt out in turn.")
  List<String> starts = new ArrayList<>();

  @Option(names = "--scatter", description = "For walk: start each robot on a random node.")
  boolean scatter;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      description =
          "dfs (the paper's, and the default with no sheet), flow (least driving), scout (few"
              + " rounds on any track), walk (any start), or your own.")
  List<String> algorithms = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "Fixes the simulated coins. Default: random, and printed.")
  @Nullable Long seed;

  /** Opens the track, and takes from its sheet what these options leave open. */
  Scenario on(TrackOptions source, Terminal terminal) {
    if (algorithms.size() > 1 || roots.size() > 1) {
      throw new BadInputException(
          "A run has one %s. Only 'track --sheet' takes several."
              .formatted(roots.size() > 1 ? "--root" : "--algorithm"));
    }
    return allOn(source, terminal).get(0);
  }

  /** A run for each algorithm from each root, with that of the first ones first. */
  List<Scenario> allOn(TrackOptions source, Terminal terminal) {
    Track track = source.open(terminal);
    Optional<Sheet> sheet = source.sheet();
    List<String> names =
        algorithms.isEmpty() ? List.of(sheet.map(Sheet::algorithm).orElse("dfs")) : algorithms;
    long coins = seed == null ? new SecureRandom().nextInt(1_000_000) : seed;
    List<Scenario> runs = new ArrayList<>();
    for (String name : names) {
      Scenario plain = Scenario.on(track).algorithm(Algorithms.named(name)).seed(coins);
      Scenario usual = sheet.map(found -> withFleetOf(found, plain)).orElse(plain);
      for (Scenario run :
          roots.isEmpty() ? List.of(usual) : roots.stream().map(usual::root).toList()) {
        runs.add(completed(run));
      }
    }
    runs.stream()
        .map(Scenario::root)
        .distinct()
        .forEach(root -> warnIfDisconnected(track, root, terminal));
    return runs;
  }

  private Scenario withFleetOf(Sheet sheet, Scenario scenario) {
    Scenario placed =
        scenario.algorithm().rooted()
            ? scenario.root(sheet.root())
            : scenario.starts(sheet.starts());
    boolean startsGiveTheNumber = !starts.isEmpty() && startNames(sheet.track()).size() > 1;
    return startsGiveTheNumber ? placed : placed.robots(sheet.robots());
  }

  private Scenario completed(Scenario begun) {
    Scenario scenario = robots == null ? begun : begun.robots(robots);
    if (!starts.isEmpty()) {
      scenario = scenario.starts(startNames(scenario.track()));
    }
    if (scatter && scenario.algorithm().rooted()) {
      throw Scenario.needsOneRoot(scenario.algorithm());
    }
    return (scatter ? scenario.scattered() : scenario).checked();
  }

  /** A value that is itself a node's name is not split at its commas. */
  private List<String> startNames(Track track) {
    List<String> names =
        starts.stream()
            .flatMap(
                value ->
                    track.has(value)
                        ? Stream.of(value)
                        : Arrays.stream(value.split(",", -1)).map(String::strip))
            .toList();
    if (!roots.isEmpty() || scatter) {
      throw new BadInputException(
          "--start says where robots start, so leave out --root and --scatter.");
    }
    if (robots != null && robots < names.size()) {
      throw new BadInputException(
          "--start names %d nodes, and --robots gives only %d.".formatted(names.size(), robots));
    }
    return names;
  }

  private static void warnIfDisconnected(Track track, int root, Terminal terminal) {
    int reachable = track.reachableFrom(root).length;
    if (reachable < track.nodeCount()) {
      terminal.warn(
          "The track is not connected: %,d of its %,d nodes can be reached from '%s'."
              .formatted(reachable, track.nodeCount(), track.name(root)));
    }
  }
}
