package dispersion.fleet;

import dispersion.RunFailedException;
import dispersion.link.Body;
import dispersion.link.RobotLink;
import dispersion.mqtt.Endpoint;
import dispersion.mqtt.Futures;
import dispersion.mqtt.MqttBus;
import dispersion.sim.SimulatedBody;
import dispersion.track.Tokens;
import dispersion.track.Track;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;

/** The robots that one process hosts. Paho takes four threads a client, so many share a few. */
public final class RobotHost implements AutoCloseable {
  /** Up to this many robots get a connection each, as real ones do. */
  public static final int DEFAULT_CONNECTIONS = 8;

  /** How long a broker may refuse the first connection, as when it is just starting. */
  static final Duration PATIENCE = Duration.ofSeconds(2);

  /**
   * One robot to host.
   *
   * @param motion runs its moves
   */
  public record HostedRobot(String name, Body body, Executor motion, RobotLink.Listener listener) {}

  private final List<MqttBus> buses = new ArrayList<>();
  private final List<CompletableFuture<Void>> listening = new ArrayList<>();

  /** Begins to connect, and returns at once. */
  public RobotHost(
      Endpoint endpoint,
      List<HostedRobot> hostedRobots,
      int connections,
      Function<String, RobotLink.Identity> identities) {
    for (int i = 0; i < hostedRobots.size(); i++) {
      HostedRobot hostedRobot = hostedRobots.get(i);
      RobotLink.Identity identity = identities.apply(hostedRobot.name());
      if (i < connections) {
        // A connection has one will. Those who share it are missed by their heartbeats.
        buses.add(new MqttBus(endpoint, hostedRobot.name(), MqttBus.Will.of(identity)));
      }
      MqttBus bus = buses.get(i % connections);
      RobotLink link =
          new RobotLink(
              bus, identity, hostedRobot.body(), hostedRobot.motion(), hostedRobot.listener());
      CompletableFuture<Void> ready = new CompletableFuture<>();
      listening.add(ready);
      bus.execute(() -> link.start(() -> ready.complete(null)));
    }
  }

  /** Simulated robots of those names on a track. */
  public static List<HostedRobot> simulated(
      Track track, List<String> names, Function<String, RobotLink.Listener> listeners) {
    Tokens tokens = new Tokens(track);
    long fingerprint = track.fingerprint();
    return names.stream()
        .map(
            name ->
                new HostedRobot(
                    name,
                    new SimulatedBody(track, tokens, fingerprint),
                    Runnable::run,
                    listeners.apply(name)))
        .toList();
  }

  /** Waits until every robot would hear a beacon. */
  public void awaitListening() throws InterruptedException {
    for (MqttBus bus : buses) {
      bus.awaitConnected(PATIENCE);
    }
    CompletableFuture<Void> all =
        CompletableFuture.allOf(listening.toArray(CompletableFuture<?>[]::new));
    if (!Futures.await(CompletableFuture.anyOf(all, crash()), Duration.ofSeconds(30))) {
      throw new RunFailedException("The broker does not confirm the robots' subscriptions.");
    }
  }

  /** Whether every robot has at some time been ready to hear a beacon. */
  boolean isListening() {
    return listening.stream().allMatch(CompletableFuture::isDone);
  }

  /** Why one of the connections is down, in words, if one is. */
  Optional<String> trouble() {
    return buses.stream().flatMap(bus -> bus.trouble().stream()).findFirst();
  }

  /** Whether the broker turns the robots away for a reason that waiting will not cure. */
  boolean isRefused() {
    return buses.stream().anyMatch(MqttBus::isRefused);
  }

  /** Fails if one of the connections' threads does. */
  public CompletableFuture<?> crash() {
    return CompletableFuture.anyOf(
        buses.stream().map(MqttBus::crash).toArray(CompletableFuture<?>[]::new));
  }

  @Override
  public void close() {
    buses.forEach(MqttBus::close);
  }
}
