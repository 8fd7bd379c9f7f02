package dispersion.cli;

import dispersion.Algorithms;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that fix a run. */
final class ScenarioOptions {
  @Option(
      names = {"-k", "--robots"},
      paramLabel = "K",
      description = "How many robots. Default: one for each reachable node.")
  @Nullable Integer robots;

  @Option(
      names = "--root",
      paramLabel = "NAME",
      description = "The node on which all robots start. Default: the first.")
  @Nullable String root;

  @Option(names = "--algorithm", paramLabel = "NAME", description = "Default: dfs, the paper's.")
  @Nullable String algorithm;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "Fixes the simulated coins. Default: random, and printed.")
  @Nullable Long seed;

  Scenario on(Track track, Terminal terminal) {
    Scenario scenario =
        Scenario.on(track)
            .algorithm(Algorithms.named(algorithm == null ? "dfs" : algorithm))
            .seed(seed == null ? new SecureRandom().nextInt(1_000_000) : seed);
    if (root != null) {
      scenario = scenario.root(root);
    }
    if (robots != null) {
      scenario = scenario.robots(robots);
    }
    warnIfDisconnected(track, scenario.root(), terminal);
    return scenario.checked();
  }

  static void warnIfDisconnected(Track track, int root, Terminal terminal) {
    int reachable = track.reachableFrom(root).length;
    if (reachable < track.nodeCount()) {
      terminal.warn(
          "The track is not connected: %,d of its %,d nodes can be reached from '%s'."
              .formatted(reachable, track.nodeCount(), track.name(root)));
    }
  }
}
