package dispersion.command;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.link.Topics;
import dispersion.mqtt.Credentials;
import dispersion.mqtt.Endpoint;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a fleet meets, and as whom this process comes. */
public final class BrokerOptions {
  @Option(
      names = "--broker",
      paramLabel = "URL",
      description = "A broker such as Mosquitto: tcp://HOST:PORT or ssl://HOST:PORT.")
  @Nullable String url;

  @Option(
      names = "--fleet",
      paramLabel = "NAME",
      description = "Keeps fleets on one broker apart. Credentials name their own.")
  @Nullable String fleet;

  @Option(
      names = "--credentials",
      paramLabel = "FILE",
      description = "A bundle from 'dispersion provision', for a broker with TLS.")
  @Nullable Path bundle;

  private @Nullable Credentials loaded;

  /** The bundle is read once, so that the fleet, the name and the key all come from one file. */
  public @Nullable Credentials credentials() {
    if (loaded == null && bundle != null) {
      loaded = Credentials.read(bundle);
    }
    return loaded;
  }

  /** For commands that act as the clock. */
  public @Nullable Credentials stationCredentials() {
    Credentials credentials = credentials();
    if (credentials != null && !credentials.isStation()) {
      throw new BadInputException(
          "%s is the bundle of the robot '%s'. This needs station.bundle."
              .formatted(bundle, credentials.name()));
    }
    return credentials;
  }

  public Topics topics() {
    return topics("");
  }

  /** The fleet that was named or provisioned, or else the given one unless that is empty. */
  public Topics topics(String usual) {
    Credentials credentials = credentials();
    if (credentials == null) {
      return new Topics(requireNonNullElse(fleet, usual.isEmpty() ? "default" : usual));
    }
    if (fleet != null && !fleet.equals(credentials.fleet())) {
      throw new BadInputException(
          "The credentials are for the fleet '%s'. Leave out --fleet."
              .formatted(credentials.fleet()));
    }
    return new Topics(credentials.fleet());
  }

  /** The broker that was named, or null. */
  public @Nullable Endpoint endpoint() {
    return url == null ? null : Endpoint.parse(url, credentials());
  }

  /** For a robot: the broker that was named or provisioned, or else one on this machine. */
  public Endpoint robotsEndpoint() {
    Credentials credentials = credentials();
    return Endpoint.parse(
        requireNonNullElse(url, credentials == null ? "127.0.0.1" : credentials.broker()),
        credentials);
  }

  /** The name that a robot must go by, if its bundle gives it one, or else the one asked for. */
  public @Nullable String robotsName(@Nullable String asked) {
    Credentials credentials = credentials();
    if (credentials == null || credentials.isStation()) {
      return asked;
    }
    if (asked != null && !asked.equals(credentials.name())) {
      throw new BadInputException(
          "The credentials are those of the robot '%s'. Leave out --name."
              .formatted(credentials.name()));
    }
    return credentials.name();
  }
}
