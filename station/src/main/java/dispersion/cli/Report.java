package dispersion.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.RunFailedException;
import dispersion.fleet.EmulatedFleet;
import dispersion.sim.Outcome;
import dispersion.sim.Scenario;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The result of a run, as a short summary or as JSON. */
final class Report {
  private static final int MOST_NODES_LISTED = 12;

  private final Scenario scenario;
  private final Outcome outcome;
  private final double seconds;
  private final Map<String, Long> counts = new LinkedHashMap<>();

  Report(Scenario scenario, Outcome outcome, Duration took) {
    this.scenario = scenario;
    this.outcome = outcome;
    seconds = took.toMillis() / 1000.0;
  }

  /** Adds a figure that only some runs have. */
  Report with(String key, long count) {
    counts.put(key, count);
    return this;
  }

  Report withBench(@Nullable EmulatedFleet fleet) {
    return fleet == null
        ? this
        : with("collisions", fleet.bench().collisions())
            .with("floorSeconds", fleet.bench().floorTime().toSeconds());
  }

  /** Prints the report, and throws if the robots did not do what the algorithm promises. */
  void print(Terminal terminal, boolean json) {
    if (json) {
      terminal.print(json());
    } else {
      terminal.print(summary());
    }
    if (counts.getOrDefault("collisions", 0L) > 0) {
      throw new RunFailedException("Robots collided on the bench.");
    }
    if (!outcome.dispersed()) {
      throw new RunFailedException("The run ended with two robots on one node.");
    }
    if (!outcome.terminated() && scenario.algorithm().terminates()) {
      throw new RunFailedException("The run ended with robots that have not terminated.");
    }
  }

  /** For a run that broke off: JSON still gets its one object. */
  RunFailedException printFailure(Terminal terminal, boolean json, RunFailedException failure) {
    if (json) {
      terminal.print(json().put("error", failure.getMessage()));
    }
    return failure;
  }

  private ObjectNode json() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("dispersed", outcome.dispersed())
            .put("terminated", outcome.terminated())
            .put("algorithm", scenario.algorithm().name())
            .put("robots", scenario.robots())
            .put("seed", scenario.seed())
            .put("rounds", outcome.rounds())
            .put("subrounds", outcome.subrounds())
            .put("moves", outcome.moves())
            .put("stateBits", outcome.stateBits())
            .put("seconds", seconds);
    counts.forEach(json::put);
    outcome.occupied().forEach(json.putArray("occupied")::add);
    return json;
  }

  private String summary() {
    int robots = scenario.robots();
    StringJoiner lines = new StringJoiner("\n");
    lines.add(
        "%,d robot%s %s %s in %.1f s."
            .formatted(
                robots,
                robots == 1 ? "" : "s",
                outcome.dispersed() ? "dispersed" : "did not disperse",
                outcome.terminated() ? "and terminated" : "and went on listening",
                seconds));
    lines.add(row("algorithm", scenario.algorithm().name() + ", seed " + scenario.seed()));
    lines.add(
        row("rounds", "%,d (%,d subrounds)".formatted(outcome.rounds(), outcome.subrounds())));
    lines.add(row("moves", "%,d".formatted(outcome.moves())));
    lines.add(row("memory", outcome.stateBits() + " bits a robot at most"));
    if (counts.containsKey("collisions")) {
      long minutes = Math.round(counts.getOrDefault("floorSeconds", 0L) / 60.0);
      lines.add(
          row(
              "bench",
              "%d collisions in %,d minutes of driving"
                  .formatted(counts.get("collisions"), minutes)));
    }
    if (counts.getOrDefault("ignored", 0L) > 0) {
      lines.add(row("ignored", "%,d messages".formatted(counts.get("ignored"))));
    }
    return lines.add(row("occupied", occupied())).toString();
  }

  private String occupied() {
    List<String> nodes = outcome.occupied();
    int listed = Math.min(nodes.size(), MOST_NODES_LISTED);
    return String.join(", ", nodes.subList(0, listed))
        + (listed < nodes.size() ? " and %,d more".formatted(nodes.size() - listed) : "");
  }

  static String row(String label, String value) {
    return "  %-11s%s".formatted(label, value);
  }
}
