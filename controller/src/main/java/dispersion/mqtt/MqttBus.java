package dispersion.mqtt;

import dispersion.RunFailedException;
import dispersion.link.Bus;
import dispersion.link.RobotLink;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Bus} on an MQTT broker, at QoS 1. It reconnects by itself, with back-off, and subscribes
 * again on each new connection. What is published meanwhile is dropped, as the protocol repeats it.
 */
public final class MqttBus implements Bus, AutoCloseable {
  /** What the broker is to publish if the connection breaks. */
  public record Will(String topic, LongFunction<byte[]> payload) {
    public static Will of(RobotLink.Identity robot) {
      return new Will(robot.topics().status(robot.name()), RobotLink::lastWill);
    }
  }

  /** A broker that is stopping may refuse a subscription. It is gone by the second asking. */
  private static final int SECOND_ASKING_MILLIS = 500;

  private final Endpoint endpoint;
  private final EventLoop loop;
  private final Subscriptions subscriptions = new Subscriptions();
  private final Reconnector reconnector;

  /** Begins to connect, and returns at once. {@code name} labels the thread and the client. */
  public MqttBus(Endpoint endpoint, String name, @Nullable Will will) {
    this.endpoint = endpoint;
    loop = new EventLoop("bus-" + name);
    reconnector = new Reconnector(endpoint, name, will, loop, new ConnectionEvents());
    reconnector.start();
  }

  /**
   * Waits for the first connection. After {@code patience}, an attempt that fails ends the wait.
   */
  public void awaitConnected(Duration patience) throws InterruptedException {
    reconnector.awaitConnected(patience);
  }

  /** Why there is no connection, in words, if that is known. */
  public Optional<String> trouble() {
    return reconnector.trouble().map(FailureDiagnosis::words);
  }

  /**
   * Whether the latest attempt failed for a reason that waiting will not cure, such as a wrong
   * password or a refused certificate. The bus keeps trying all the same.
   */
  public boolean isRefused() {
    return reconnector.trouble().filter(FailureDiagnosis::isRefusal).isPresent();
  }

  /**
   * Fails with the first exception that a task or listener lets escape, or when the broker refuses
   * a subscription. It never succeeds.
   */
  public CompletableFuture<Void> crash() {
    return loop.crash();
  }

  @Override
  public boolean isConnected() {
    return reconnector.isConnected();
  }

  @Override
  public long connection() {
    return reconnector.connectionId();
  }

  @Override
  public void execute(Runnable task) {
    loop.execute(task);
  }

  @Override
  public void onPulse(Runnable task) {
    loop.every(PULSE_MILLIS, task);
  }

  @Override
  public void publish(String topic, byte[] payload) {
    reconnector.publish(topic, payload);
  }

  @Override
  public void subscribe(String filter, Listener listener, Runnable granted) {
    if (subscriptions.add(filter, listener, granted, this)) {
      request(filter);
    }
  }

  @Override
  public void unsubscribe(String filter, Listener listener) {
    if (subscriptions.remove(filter, listener)) {
      reconnector.send(connection -> connection.unsubscribe(filter));
    }
  }

  @Override
  public void reconnect() {
    reconnector.reconnect();
  }

  /** Sends what is queued, says goodbye with the will's words, and disconnects. */
  @Override
  public void close() {
    reconnector.close();
  }

  private void request(String filter) {
    Runnable askAgain =
        reconnector.onlyOnThisConnection(
            () -> {
              if (subscriptions.filters().contains(filter)) {
                request(filter, () -> refuse(filter));
              }
            });
    request(filter, () -> loop.later(SECOND_ASKING_MILLIS, askAgain));
  }

  /** If the connection is lost there is no answer, and the next one asks anew. */
  private void request(String filter, Runnable refused) {
    Runnable onGrant = reconnector.onlyOnThisConnection(subscriptions.grant(filter));
    Runnable onRefusal = reconnector.onlyOnThisConnection(refused);
    Consumer<Boolean> answered = isGranted -> loop.execute(isGranted ? onGrant : onRefusal);
    reconnector.send(connection -> connection.subscribe(filter, Connection.QOS, answered));
  }

  private void refuse(String filter) {
    throw new RunFailedException(
        "The broker at %s does not allow a subscription to %s. Check the fleet's name, and what the broker's access rules allow this client."
            .formatted(endpoint.url(), filter));
  }

  private final class ConnectionEvents implements Reconnector.Listener {
    @Override
    public void connected() {
      subscriptions.filters().forEach(MqttBus.this::request);
    }

    @Override
    public void received(String topic, byte[] payload) {
      subscriptions.deliver(topic, payload);
    }
  }
}
