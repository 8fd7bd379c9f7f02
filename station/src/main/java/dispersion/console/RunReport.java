package dispersion.console;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.RunFailedException;
import dispersion.bench.Bench;
import dispersion.clock.Overview;
import dispersion.clock.Seat;
import dispersion.sim.Outcome;
import dispersion.sim.RoundLimit;
import dispersion.sim.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The result of a run, as a short summary or as JSON. Its time counts from its creation. */
public final class RunReport {
  private static final int MOST_NODES_LISTED = 12;
  public static final String COLLIDED = "Robots collided on the bench.";

  /** Plays a run. */
  public interface Play {
    void run() throws InterruptedException;
  }

  private final Scenario scenario;
  private final Supplier<Outcome> verdict;
  private final Terminal terminal;
  private final boolean json;
  private final long beganNanos = System.nanoTime();
  private @Nullable LongSupplier ignored;
  private @Nullable Bench bench;
  private long mostRounds = Long.MAX_VALUE;

  /** The bench goes on counting from run to run. These are its figures before this one. */
  private Duration benchBefore = Duration.ZERO;

  private int collisionsBefore;
  private Supplier<List<Seat>> vouched = List::of;
  private Supplier<Map<String, Overview.Health>> health = Map::of;

  public RunReport(Scenario scenario, Supplier<Outcome> verdict, Terminal terminal, boolean json) {
    this.scenario = scenario;
    this.verdict = verdict;
    this.terminal = terminal;
    this.json = json;
  }

  /** Adds the figures that only a run over MQTT has. */
  public RunReport over(LongSupplier ignoredMessages, @Nullable Bench onBench) {
    ignored = ignoredMessages;
    bench = onBench;
    if (onBench != null) {
      benchBefore = onBench.floorTime();
      collisionsBefore = onBench.collisions();
    }
    return this;
  }

  /** Has the result so far printed if the run breaks off at this limit. */
  public RunReport upTo(RoundLimit limit) {
    mostRounds = limit.rounds();
    return this;
  }

  /** Names the robots whose last place rests on the operator's word. */
  public RunReport vouching(Supplier<List<Seat>> seats) {
    vouched = seats;
    return this;
  }

  /** Adds what physical robots last reported of themselves, by name. */
  public RunReport withHealth(Supplier<Map<String, Overview.Health>> byRobot) {
    health = byRobot;
    return this;
  }

  private List<String> unconfirmed() {
    return vouched.get().stream().map(Seat::label).toList();
  }

  /** Plays the run. If it breaks off, JSON still gets its one object. */
  public void ifItFails(Play play) throws InterruptedException {
    try {
      play.run();
    } catch (RunFailedException e) {
      if (json) {
        terminal.print(json(verdict.get()).put("error", e.getMessage()));
      } else if (verdict.get().rounds() >= mostRounds) {
        printSoFar();
      }
      throw e;
    }
  }

  /** Prints the report, and throws if the robots did not do what the algorithm promises. */
  public void print() {
    Optional<String> flaw = flaw(print(true));
    if (flaw.isPresent()) {
      throw new RunFailedException(flaw.get());
    }
  }

  /**
   * The same, with the drive home if the run has gone well. A person gets the result before that
   * drive. JSON waits for its end, however it ends, so that a run still has one object.
   */
  public void printAround(Play gathering) throws InterruptedException {
    Outcome outcome = verdict.get();
    if (flaw(outcome).isPresent()) {
      print();
      return;
    }
    ObjectNode object = json(outcome).put("gathered", false);
    if (!json) {
      terminal.print(summary(outcome, true));
    }
    Duration driven = floorTime();
    try {
      gathering.run();
      if (collisions() > 0) {
        throw new RunFailedException(COLLIDED);
      }
      object.put("gathered", true);
    } catch (RunFailedException e) {
      object.put("error", e.getMessage());
      throw new RunFailedException(
          "The run is done, but the robots are not all home. " + e.getMessage(), e);
    } finally {
      if (bench != null) {
        object
            .put("collisions", collisions())
            .put("gatherSeconds", floorTime().minus(driven).toSeconds());
      }
      if (json) {
        terminal.print(object);
      }
    }
    if (!json) {
      String took = " after %,d s of driving".formatted(floorTime().minus(driven).toSeconds());
      terminal.print(row("gathered", "all are back at the start" + (bench == null ? "" : took)));
    }
  }

  private Optional<String> flaw(Outcome outcome) {
    if (collisions() > 0) {
      return Optional.of(COLLIDED);
    }
    if (!outcome.dispersed()) {
      return Optional.of("The run ended with two robots on one node.");
    }
    return outcome.terminated() || !scenario.algorithm().terminates()
        ? Optional.empty()
        : Optional.of("The run ended with robots that have not terminated.");
  }

  private int collisions() {
    return bench == null ? 0 : bench.collisions() - collisionsBefore;
  }

  private Duration floorTime() {
    return bench == null ? Duration.ZERO : bench.floorTime().minus(benchBefore);
  }

  private Outcome print(boolean over) {
    Outcome outcome = verdict.get();
    if (json) {
      terminal.print(json(outcome));
    } else {
      terminal.print(summary(outcome, over));
    }
    return outcome;
  }

  /** For a run that is not over. */
  public void printSoFar() {
    print(false);
  }

  private double seconds() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - beganNanos) / 1000.0;
  }

  private ObjectNode json(Outcome outcome) {
    ObjectNode object =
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
            .put("seconds", seconds());
    if (ignored != null) {
      object.put("ignored", ignored.getAsLong());
    }
    if (bench != null) {
      object.put("collisions", collisions()).put("floorSeconds", floorTime().toSeconds());
    }
    if (!unconfirmed().isEmpty()) {
      unconfirmed().forEach(object.putArray("unconfirmed")::add);
    }
    Map<String, Overview.Health> reports = health.get();
    if (!reports.isEmpty()) {
      object.set("health", new ObjectMapper().valueToTree(reports));
    }
    outcome.occupied().forEach(object.putArray("occupied")::add);
    return object;
  }

  private String summary(Outcome outcome, boolean over) {
    String robots = "%,d robot%s".formatted(scenario.robots(), scenario.robots() == 1 ? "" : "s");
    StringJoiner lines = new StringJoiner("\n");
    lines.add(
        over
            ? "%s %s and %s in %.1f s."
                .formatted(
                    robots,
                    outcome.dispersed() ? "dispersed" : "did not disperse",
                    outcome.terminated() ? "terminated" : "went on listening",
                    seconds())
            : robots + ", so far:");
    lines.add(row("algorithm", scenario.algorithm().name() + ", seed " + scenario.seed()));
    lines.add(
        row("rounds", "%,d (%,d subrounds)".formatted(outcome.rounds(), outcome.subrounds())));
    lines.add(row("moves", "%,d".formatted(outcome.moves())));
    lines.add(row("memory", outcome.stateBits() + " bits a robot at most"));
    if (bench != null) {
      long minutes = Math.round(floorTime().toSeconds() / 60.0);
      lines.add(
          row("bench", "%d collisions in %,d min of driving".formatted(collisions(), minutes)));
    }
    if (ignored != null && ignored.getAsLong() > 0) {
      lines.add(row("ignored", "%,d messages".formatted(ignored.getAsLong())));
    }
    if (!unconfirmed().isEmpty()) {
      lines.add(
          row("unheard", String.join(", ", unconfirmed()) + ", in place by the operator's word"));
    }
    return lines.add(row("occupied", occupied(outcome.occupied()))).toString();
  }

  private static String occupied(List<String> nodes) {
    int listed = Math.min(nodes.size(), MOST_NODES_LISTED);
    return String.join(", ", nodes.subList(0, listed))
        + (listed < nodes.size() ? " and %,d more".formatted(nodes.size() - listed) : "");
  }

  public static String row(String label, String value) {
    return "  %-11s%s".formatted(label, value);
  }
}
