package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.command.BrokerOptions;
import dispersion.fleet.Station;
import dispersion.mqtt.Credentials;
import dispersion.mqtt.Endpoint;
import dispersion.proto.Setup;
import dispersion.provision.FleetSettings;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where the station holds a run. */
final class StationOptions {
  @Mixin BrokerOptions broker;

  @Option(
      names = "--listen",
      paramLabel = "[HOST:]PORT",
      description =
          "The embedded broker's address. Default: the credentials', or a free loopback port.")
  @Nullable String listen;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description =
          "Fail after this long without progress. Default: 60, or 600 with robots from outside.")
  @Nullable Integer timeout;

  /** Notes in the setup what a resumed run must remember of these options. */
  Setup applyTo(Setup setup) {
    Setup.Builder noted = setup.toBuilder();
    if (timeout != null && timeout < 1) {
      throw new BadInputException("--timeout takes 1 second or more.");
    }
    if (timeout != null) {
      noted.setTimeoutSeconds(timeout);
    }
    if (listen != null) {
      noted.setListenHost(listen.contains(":") ? listen.substring(0, listen.lastIndexOf(':')) : "");
    }
    return noted.build();
  }

  /** What these options leave open is taken from the setup, as a log recorded it. */
  Station.BrokerSettings over(Setup setup) {
    Credentials credentials = broker.stationCredentials();
    if (broker.namesABroker() && listen != null) {
      throw new BadInputException(
          "--listen is for the embedded broker, and --broker names another. Give one of them.");
    }
    if (setup.getLocked() && credentials == null && !broker.namesABroker() && listen == null) {
      throw new BadInputException("This run was held with --credentials. Give them again.");
    }
    // --listen asks for the embedded broker, whatever the log has.
    Endpoint outside =
        listen != null
            ? broker.endpoint()
            : broker.endpoint(setup.getBroker(), setup.getUser(), setup.getCaFile());
    return new Station.BrokerSettings(
        outside,
        address(setup, credentials),
        credentials,
        broker.topics(setup.getFleet()),
        timeout(setup));
  }

  private static Duration timeout(Setup setup) {
    int usual = setup.getExternal() > 0 ? 600 : 60;
    return Duration.ofSeconds(setup.getTimeoutSeconds() > 0 ? setup.getTimeoutSeconds() : usual);
  }

  /** Only robots from outside need the embedded broker at an address that they know. */
  private InetSocketAddress address(Setup setup, @Nullable Credentials credentials) {
    boolean sought = setup.getExternal() > 0;
    int port = sought ? setup.getPort() : 0;
    String host = Addresses.LOOPBACK;
    if (credentials != null && sought) {
      URI provisioned = URI.create(Endpoint.parse(credentials.broker(), credentials).url());
      port = port > 0 ? port : provisioned.getPort();
      host = FleetSettings.isLoopback(provisioned.getHost()) ? host : "0.0.0.0";
    }
    host = setup.getListenHost().isEmpty() ? host : setup.getListenHost();
    return Addresses.parse("--listen", requireNonNullElse(listen, Integer.toString(port)), host);
  }
}
