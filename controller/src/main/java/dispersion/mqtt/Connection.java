package dispersion.mqtt;

import java.io.IOException;
import java.net.ProtocolException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to reach a broker, and the session that follows. It is used once. A thread of its own
 * opens it and at the end releases its socket and threads, so only {@link #awaitReleased} waits.
 */
final class Connection {
  /** Is called in the connection's threads. */
  interface Listener {
    void established();

    void received(String topic, byte[] payload);

    /** The broker has answered one publication, subscription, unsubscription or ping. */
    void acknowledged();

    /** Comes at most once, and not after {@link #abort} or {@link #close}. */
    void failed(FailureDiagnosis why);
  }

  static final int QOS = 1;

  /** How long {@link #close} waits for each of its two steps. */
  static final int GOODBYE_MILLIS = 1_000;

  private static final int SUBSCRIPTION_REFUSED = 0x80;

  private enum Ending {
    AT_ONCE,
    WITH_GOODBYE
  }

  private final long id = new SecureRandom().nextLong() | 1;
  private final Endpoint endpoint;
  private final String clientId;
  private final MqttBus.@Nullable Will will;
  private final Listener listener;
  private final Transport transport;
  private final Thread thread;
  private final CompletableFuture<Ending> ending = new CompletableFuture<>();

  /** Held while the listener has a message. */
  private final Object delivery = new Object();

  private volatile ConnectionStage stage = ConnectionStage.TCP;
  private volatile @Nullable PahoSocket socket;
  private volatile @Nullable PahoClient client;
  private volatile @Nullable IMqttToken lastPublished;

  Connection(Endpoint endpoint, String name, MqttBus.@Nullable Will will, Listener listener) {
    this.endpoint = endpoint;
    this.will = will;
    this.listener = listener;
    // Never used again: when a broker clears up after a stale connection, it may delete the
    // subscriptions of a live one with the same id.
    clientId = name + "-" + HexFormat.of().toHexDigits((int) (id >>> Integer.SIZE));
    transport = new Transport(endpoint);
    thread = new Thread(this::connectAndAwaitEnd, "connection-" + clientId);
    thread.setDaemon(true);
  }

  /** Random, and never 0. */
  long id() {
    return id;
  }

  void open() {
    thread.start();
  }

  /** Whether the broker has been asked to let this client in. */
  boolean hasSentConnect() {
    PahoSocket opened = socket;
    return opened != null && opened.hasWritten();
  }

  void publish(String topic, byte[] payload) {
    send(paho -> lastPublished = paho.publish(topic, payload, QOS, false, null, acknowledgement()));
  }

  /** {@code granted} learns the broker's answer, if one comes. */
  void subscribe(String filter, int qos, Consumer<Boolean> granted) {
    Consumer<IMqttToken> answered =
        token -> {
          int[] answers = token.getGrantedQos();
          if (answers.length != 1) {
            fail(new ProtocolException("a malformed answer to a subscription"));
            return;
          }
          listener.acknowledged();
          granted.accept(answers[0] != SUBSCRIPTION_REFUSED);
        };
    send(paho -> paho.subscribe(filter, qos, null, reply(answered)));
  }

  void unsubscribe(String filter) {
    send(paho -> paho.unsubscribe(filter, null, acknowledgement()));
  }

  void ping() {
    send(paho -> paho.ping(acknowledgement()));
  }

  /** Ends the connection at once, and tells the listener why. */
  void fail(Throwable cause) {
    if (ending.complete(Ending.AT_ONCE)) {
      transport.close();
      listener.failed(new FailureDiagnosis(endpoint, stage, cause));
    }
  }

  /** Ends the connection at once. The broker will publish the will. */
  void abort() {
    ending.complete(Ending.AT_ONCE);
    transport.close();
  }

  /** Lets what was published arrive, and then disconnects. */
  void close() {
    if (stage == ConnectionStage.ESTABLISHED) {
      ending.complete(Ending.WITH_GOODBYE);
    } else {
      abort();
    }
  }

  void awaitReleased(long millis) throws InterruptedException {
    thread.join(millis);
  }

  private void connectAndAwaitEnd() {
    try {
      connect();
    } catch (IOException | MqttException | RuntimeException e) {
      fail(e);
    }
    if (ending.join() == Ending.WITH_GOODBYE) {
      disconnect();
    }
    release();
  }

  private void connect() throws IOException, MqttException {
    PahoSocket opened = new PahoSocket(transport, transport.open(next -> stage = next));
    socket = opened;
    stage = ConnectionStage.MQTT;
    MqttConnectOptions options = endpoint.options();
    options.setSocketFactory(opened.asFactory());
    if (will != null) {
      options.setWill(will.topic(), will.payload().apply(id), QOS, false);
    }
    PahoClient paho = new PahoClient(clientId, this::fail);
    client = paho;
    paho.setCallback(new Callback());
    paho.connect(options, null, reply(token -> establish()));
  }

  private void establish() {
    stage = ConnectionStage.ESTABLISHED;
    listener.established();
  }

  private void disconnect() {
    IMqttToken pending = lastPublished;
    PahoClient paho = client;
    try {
      if (pending != null) {
        pending.waitForCompletion(GOODBYE_MILLIS);
      }
      if (paho != null) {
        paho.disconnect(0).waitForCompletion(GOODBYE_MILLIS);
      }
    } catch (MqttException unconfirmed) {
      // The broker will publish the will, and others will miss the heartbeats.
    }
  }

  private void release() {
    transport.close();
    PahoClient paho = client;
    if (paho == null) {
      return;
    }
    synchronized (delivery) {
      // From here on no listener is at work, so none can meet an interrupt.
      client = null;
    }
    try {
      paho.endThreads();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private interface Request {
    void send(PahoClient paho) throws MqttException;
  }

  /** Paho only queues a request. */
  private void send(Request request) {
    PahoClient paho = client;
    if (paho != null && !ending.isDone()) {
      try {
        request.send(paho);
      } catch (MqttException e) {
        fail(e);
      }
    }
  }

  private IMqttActionListener acknowledgement() {
    return reply(token -> listener.acknowledged());
  }

  private IMqttActionListener reply(Consumer<IMqttToken> success) {
    return new IMqttActionListener() {
      @Override
      public void onSuccess(IMqttToken token) {
        success.accept(token);
      }

      @Override
      public void onFailure(IMqttToken token, Throwable cause) {
        fail(cause);
      }
    };
  }

  private final class Callback implements MqttCallback {
    @Override
    public void connectionLost(Throwable cause) {
      fail(cause);
    }

    @Override
    public void messageArrived(String topic, MqttMessage message) {
      synchronized (delivery) {
        if (!ending.isDone()) {
          listener.received(topic, message.getPayload());
        }
      }
    }

    @Override
    public void deliveryComplete(IMqttDeliveryToken token) {}
  }
}
