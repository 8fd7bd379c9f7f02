package dispersion.cli;

import dispersion.link.Topics;
import dispersion.mqtt.Endpoint;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a fleet meets. */
final class BrokerOptions {
  @Option(
      names = "--broker",
      paramLabel = "URL",
      description = "An MQTT broker such as Mosquitto, as tcp://HOST:PORT.")
  @Nullable String url;

  @Option(
      names = "--fleet",
      paramLabel = "NAME",
      description = "Keeps fleets on one broker apart. Default: default.")
  @Nullable String fleet;

  Topics topics() {
    return new Topics(fleet == null ? "default" : fleet);
  }

  /** The broker that was named, or null. */
  @Nullable Endpoint endpoint() {
    return url == null ? null : Endpoint.parse(url);
  }
}
