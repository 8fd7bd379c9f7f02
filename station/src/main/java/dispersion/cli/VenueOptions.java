package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.command.BrokerOptions;
import dispersion.fleet.Station;
import dispersion.mqtt.Endpoint;
import dispersion.proto.Setup;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where the station holds a run. */
final class VenueOptions {
  @Mixin BrokerOptions broker;

  @Option(
      names = "--listen",
      paramLabel = "PORT",
      description = "The embedded broker's port on loopback. Default: a free one.")
  @Nullable Integer listen;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Fail after this long without progress. Default: 60, or 600 with --external.")
  @Nullable Integer timeout;

  /** What these options leave open is taken from the setup, as a log recorded it. */
  Station.Venue over(Setup setup) {
    if (timeout != null && timeout < 1) {
      throw new BadInputException("--timeout takes 1 second or more.");
    }
    if (listen != null && (listen < 0 || listen > 0xFFFF)) {
      throw new BadInputException("--listen takes a port from 0 to 65535.");
    }
    Endpoint named = broker.endpoint();
    if (named != null && listen != null) {
      throw new BadInputException(
          "--listen is for the embedded broker, and --broker names another. Give one of them.");
    }
    if (named == null && listen == null && !setup.getBroker().isEmpty()) {
      named = Endpoint.parse(setup.getBroker());
    }
    // Only robots from outside need the embedded broker to come back on the same port.
    int port = requireNonNullElse(listen, setup.getExternal() > 0 ? setup.getPort() : 0);
    return new Station.Venue(
        named,
        port,
        broker.topics(setup.getFleet()),
        Duration.ofSeconds(requireNonNullElse(timeout, setup.getExternal() > 0 ? 600 : 60)));
  }
}
