package dispersion.cli;

import static java.util.Objects.requireNonNull;

import dispersion.BadInputException;
import dispersion.broker.EmbeddedBroker;
import dispersion.command.BrokerOptions;
import dispersion.command.Shell;
import dispersion.console.Terminal;
import dispersion.link.Topics;
import dispersion.mqtt.BrokerLatency;
import dispersion.mqtt.Credentials;
import dispersion.mqtt.Endpoint;
import dispersion.operation.BenchmarkRunner;
import dispersion.timing.ProtocolBenchmarks;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "benchmark",
    aliases = "bench",
    description = "Time the lockstep protocol beside a bare MQTT loop, on any broker.",
    footer = {"%nExample:", "  dispersion benchmark --broker tcp://192.168.1.10:1883 --clients 8"})
final class BenchmarkCommand implements Callable<Integer> {
  private static final int MOST_CLIENTS = 512;

  @Spec CommandSpec spec;
  @Mixin BrokerOptions broker;

  @Option(
      names = "--clients",
      paramLabel = "N",
      split = ",",
      defaultValue = "8,32,128",
      description = "Default: 8,32,128.")
  List<Integer> clients;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "How long to measure each side of a comparison. Default: 5.")
  double seconds = 5;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Override
  public Integer call() throws InterruptedException {
    if (clients.stream().anyMatch(count -> count < 1 || count > MOST_CLIENTS)
        || !(seconds > 0 && seconds <= 3_600)) {
      throw new BadInputException(
          "--clients takes 1 to %d, and --seconds up to 3600.".formatted(MOST_CLIENTS));
    }
    Credentials credentials = broker.stationCredentials();
    Endpoint named = broker.endpoint();
    // A fleet of its own, so that no real robot takes part.
    Topics topics = new Topics("bench-%08x".formatted(new SecureRandom().nextInt()));
    try (Terminal terminal = new Terminal(spec);
        EmbeddedBroker embedded = named == null ? new EmbeddedBroker(credentials) : null;
        BrokerLatency unused = named == null ? null : inspect(named, topics, terminal)) {
      ProtocolBenchmarks benchmarks =
          new ProtocolBenchmarks(
              named != null ? named : requireNonNull(embedded).endpoint(),
              topics,
              Duration.ofMillis((long) (1000 * seconds)));
      BenchmarkRunner.run(benchmarks, clients, json, terminal);
      return Shell.DONE;
    }
  }

  private static BrokerLatency inspect(Endpoint outside, Topics topics, Terminal terminal) {
    outside.warning().ifPresent(terminal::warn);
    return BrokerLatency.check(outside, topics, terminal::notice);
  }
}
