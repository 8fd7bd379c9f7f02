package dispersion.command;

import static java.util.Objects.requireNonNullElse;

import dispersion.link.Topics;
import dispersion.mqtt.Endpoint;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a fleet meets. */
public final class BrokerOptions {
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

  public Topics topics() {
    return topics("");
  }

  /** The fleet that was named, or else the given one unless that is empty. */
  public Topics topics(String usual) {
    return new Topics(requireNonNullElse(fleet, usual.isEmpty() ? "default" : usual));
  }

  /** The broker that was named, or null. */
  public @Nullable Endpoint endpoint() {
    return url == null ? null : Endpoint.parse(url);
  }

  public Endpoint endpointOrLoopback() {
    return requireNonNullElse(endpoint(), Endpoint.parse("tcp://127.0.0.1"));
  }
}
