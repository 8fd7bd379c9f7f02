package dispersion.timing;

import dispersion.RunFailedException;
import dispersion.clock.Seat;
import dispersion.link.Topics;
import dispersion.mqtt.Endpoint;
import dispersion.mqtt.Futures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.eclipse.paho.client.mqttv3.IMqttMessageListener;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/**
 * The least that Paho needs for lockstep: one client ticks, the others answer from their callbacks,
 * and the next tick goes out with the last answer. Nothing is parsed, checked or kept.
 */
final class BareLoop implements AutoCloseable {
  private static final int QOS = 1;
  private static final int PATIENCE_MILLIS = 30_000;

  /** About as long as a tick or an answer. */
  private static final int PAYLOAD_BYTES = 32;

  private final List<MqttAsyncClient> clients = new ArrayList<>();
  private int answers;

  double millisPerStep(Endpoint broker, Topics topics, int count, Duration window)
      throws InterruptedException {
    Stopwatch watch = new Stopwatch(window);
    byte[] payload = new byte[PAYLOAD_BYTES];
    String tick = topics.tick(0);
    try {
      connect(broker, count + 1);
      for (int i = 1; i <= count; i++) {
        MqttAsyncClient client = clients.get(i);
        String say = topics.say(0, Seat.hostedName(i - 1));
        subscribe(client, tick, (topic, message) -> client.publish(say, payload, QOS, false));
      }
      MqttAsyncClient clock = clients.get(0);
      subscribe(
          clock,
          topics.everySay(),
          (topic, message) -> {
            if (++answers % count == 0 && watch.lap()) {
              clock.publish(tick, payload, QOS, false);
            }
          });
      clock.publish(tick, payload, QOS, false);
    } catch (MqttException e) {
      throw new RunFailedException(
          "The bare loop failed at %s: %s".formatted(broker.url(), e.getMessage()), e);
    }
    if (!Futures.await(watch.millisPerLap(), window.multipliedBy(2).plusMillis(PATIENCE_MILLIS))) {
      throw new RunFailedException(
          "The broker lost a message, and the bare loop cannot go on without it.");
    }
    return watch.millisPerLap().join();
  }

  private void connect(Endpoint broker, int count) throws MqttException {
    List<IMqttToken> attempts = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      MqttAsyncClient client =
          new MqttAsyncClient(broker.url(), "bare-" + UUID.randomUUID(), new MemoryPersistence());
      clients.add(client);
      attempts.add(client.connect(broker.options()));
    }
    for (IMqttToken attempt : attempts) {
      attempt.waitForCompletion(PATIENCE_MILLIS);
    }
  }

  private static void subscribe(
      MqttAsyncClient client, String filter, IMqttMessageListener listener) throws MqttException {
    client.subscribe(filter, QOS, listener).waitForCompletion(PATIENCE_MILLIS);
  }

  @Override
  public void close() {
    for (MqttAsyncClient client : clients) {
      try {
        client.disconnect(0).waitForCompletion(PATIENCE_MILLIS);
        client.close(true);
      } catch (MqttException notConnected) {
        // There is nothing to let go of.
      }
    }
  }
}
