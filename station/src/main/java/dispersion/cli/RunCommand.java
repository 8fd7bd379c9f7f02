package dispersion.cli;

import static java.util.Objects.requireNonNull;

import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.broker.EmbeddedBroker;
import dispersion.clock.Ledger;
import dispersion.clock.RoundClock;
import dispersion.command.BrokerOptions;
import dispersion.command.Shell;
import dispersion.fleet.Crew;
import dispersion.fleet.EmulatedFleet;
import dispersion.fleet.MqttRun;
import dispersion.link.RobotLink;
import dispersion.link.Topics;
import dispersion.mqtt.Endpoint;
import dispersion.sim.Scenario;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "run",
    description = "Disperse a fleet over MQTT, with an embedded broker unless one is named.",
    footer = {
      "%nExamples:",
      "  dispersion run examples/lab.dot --robots 8",
      "  dispersion run grid:4x4 --external 2 --listen 1883"
    })
final class RunCommand implements Callable<Integer> {
  /** Every robot answers each beacon, so a broker's load grows with the fleet. */
  static final int MAX_ROBOTS = 5_000;

  @Spec CommandSpec spec;
  @Mixin TrackOptions track;
  @Mixin ScenarioOptions options;
  @Mixin BrokerOptions broker;
  @Mixin BenchOptions bench;

  @Option(
      names = "--listen",
      paramLabel = "PORT",
      description = "The embedded broker's port on loopback. Default: a free one.")
  int listen;

  @Option(
      names = "--external",
      paramLabel = "N",
      description = "Wait for N of the robots to join from other processes.")
  int external;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Fail after this long without progress. Default: 60, or 600 with --external.")
  @Nullable Integer timeout;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Override
  public Integer call() throws InterruptedException {
    try (Terminal terminal = new Terminal(spec)) {
      Scenario scenario = options.on(track.open(terminal), terminal);
      check(scenario);
      Topics topics = broker.topics();
      Endpoint named = broker.endpoint();
      Ledger ledger = new Ledger(scenario);
      List<String> names = MqttRun.hostedNames(scenario.robots() - external);
      try (EmulatedFleet emulated = bench.open(track, ledger, names, terminal);
          EmbeddedBroker embedded = named == null ? EmbeddedBroker.onLoopback(listen) : null) {
        Endpoint endpoint = named != null ? named : requireNonNull(embedded).endpoint();
        Duration patience = Duration.ofSeconds(timeout != null ? timeout : external > 0 ? 600 : 60);
        play(
            ledger,
            emulated,
            new MqttRun.Venue(endpoint, topics, patience, Crew.DEFAULT_CONNECTIONS),
            terminal);
      }
      return Shell.DONE;
    }
  }

  private void check(Scenario scenario) {
    if (scenario.robots() > MAX_ROBOTS) {
      throw new BadInputException(
          "A run over MQTT takes at most %,d robots. Use --robots, or 'simulate'."
              .formatted(MAX_ROBOTS));
    }
    if (external < 0 || external > scenario.robots()) {
      throw new BadInputException(
          "--external takes 0 to %d, the number of robots.".formatted(scenario.robots()));
    }
    if (timeout != null && timeout < 1) {
      throw new BadInputException("--timeout takes 1 second or more.");
    }
    if (listen < 0 || listen > 0xFFFF) {
      throw new BadInputException("--listen takes a port from 0 to 65535.");
    }
  }

  private void play(
      Ledger ledger, @Nullable EmulatedFleet emulated, MqttRun.Venue venue, Terminal terminal)
      throws InterruptedException {
    Scenario scenario = ledger.scenario();
    List<Crew.Hand> hands =
        emulated != null
            ? emulated.hands()
            : Crew.simulated(
                scenario.track(),
                MqttRun.hostedNames(scenario.robots() - external),
                name -> new RobotLink.Listener() {});
    if (external > 0) {
      terminal.notice(
          "Waiting for %d robot%s to join the fleet '%s' at %s"
              .formatted(
                  external,
                  external == 1 ? "" : "s",
                  venue.topics().fleet(),
                  venue.broker().url()));
    }
    long began = System.nanoTime();
    try (MqttRun run =
        new MqttRun(
            venue, new SecureRandom().nextLong(), ledger, hands, entry -> {}, terminal::notice)) {
      Function<RoundClock, Report> report =
          clock ->
              new Report(scenario, ledger.outcome(), Duration.ofNanos(System.nanoTime() - began))
                  .with("ignored", clock.ignored())
                  .withBench(emulated);
      try {
        run.play(progress -> terminal.progress(() -> progress));
      } catch (RunFailedException e) {
        throw run.ask(report).printFailure(terminal, json, e);
      }
      run.ask(report).print(terminal, json);
    }
  }
}
