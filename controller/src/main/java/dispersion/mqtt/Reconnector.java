package dispersion.mqtt;

import static dispersion.link.Bus.PULSE_MILLIS;

import dispersion.RunFailedException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one {@link Connection} to a broker open: when it fails or falls silent, another is made,
 * with back-off.
 *
 * <pre>
 * WAITING                -- the back-off is over ----&gt; CONNECTING
 * CONNECTING             -- the broker accepts ------&gt; CONNECTED
 * CONNECTING, CONNECTED  -- it fails or is given up -&gt; WAITING
 * any                    -- close -------------------&gt; CLOSED
 * </pre>
 */
final class Reconnector {
  /** Is told as a task of the event loop. */
  interface Listener {
    /** There is a new connection, which has no subscriptions yet. */
    void connected();

    void received(String topic, byte[] payload);
  }

  private enum State {
    /** The next connection has not been opened yet. */
    WAITING,
    CONNECTING,
    CONNECTED,
    CLOSED
  }

  private static final int FIRST_BACKOFF_MILLIS = 100;
  private static final int LONGEST_BACKOFF_MILLIS = 2_000;

  /** From this age on, a connection has had its chance to work. */
  private static final int TRIED_PULSES = 2_000 / PULSE_MILLIS;

  private static final int CLOSE_MILLIS = 3 * Connection.GOODBYE_MILLIS;

  private final Endpoint endpoint;
  private final String name;
  private final MqttBus.@Nullable Will will;
  private final EventLoop loop;
  private final Listener listener;
  private final CompletableFuture<Void> firstConnection = new CompletableFuture<>();

  private volatile State state = State.WAITING;
  private volatile Session session;
  private volatile @Nullable FailureDiagnosis trouble;
  private int backoffMillis = FIRST_BACKOFF_MILLIS;

  Reconnector(
      Endpoint endpoint,
      String name,
      MqttBus.@Nullable Will will,
      EventLoop loop,
      Listener listener) {
    this.endpoint = endpoint;
    this.name = name;
    this.will = will;
    this.loop = loop;
    this.listener = listener;
    session = new Session();
  }

  void start() {
    loop.execute(this::connect);
    loop.every(PULSE_MILLIS, this::pulse);
  }

  void awaitConnected(Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (true) {
      try {
        firstConnection.get(PULSE_MILLIS, TimeUnit.MILLISECONDS);
        return;
      } catch (ExecutionException | TimeoutException notYet) {
        FailureDiagnosis why = trouble;
        if (why != null && System.nanoTime() - deadline > 0) {
          throw new RunFailedException(why.words(), why.cause());
        }
      }
    }
  }

  /** Why the latest attempt failed, while there is no connection. */
  Optional<FailureDiagnosis> trouble() {
    return Optional.ofNullable(trouble);
  }

  boolean isConnected() {
    return state == State.CONNECTED;
  }

  long connectionId() {
    return session.connection.id();
  }

  /** Returns a task that does nothing once the present connection is replaced or closed. */
  Runnable onlyOnThisConnection(Runnable task) {
    return session.ifCurrent(task);
  }

  void publish(String topic, byte[] payload) {
    send(connection -> connection.publish(topic, payload));
  }

  /** Sends a request that the broker must acknowledge. Without a connection it is dropped. */
  void send(Consumer<Connection> request) {
    if (state == State.CONNECTED) {
      session.keepAlive.requested();
      request.accept(session.connection);
    }
  }

  private void connect() {
    if (state == State.WAITING) {
      state = State.CONNECTING;
      session.connection.open();
    }
  }

  private void onEstablished() {
    trouble = null;
    state = State.CONNECTED;
    listener.connected();
    firstConnection.complete(null);
  }

  private void pulse() {
    KeepAliveMonitor.Verdict verdict =
        switch (state) {
          case WAITING, CLOSED -> KeepAliveMonitor.Verdict.WAIT;
          case CONNECTING ->
              session.keepAlive.pulseWhileConnecting(session.connection.hasSentConnect());
          case CONNECTED -> {
            session.pulses++;
            yield session.keepAlive.pulseWhileConnected();
          }
        };
    switch (verdict) {
      case WAIT -> {}
      case PING -> send(Connection::ping);
      case GIVE_UP -> session.connection.fail(new SocketTimeoutException("no answer"));
    }
  }

  void reconnect() {
    if (state == State.CONNECTED && session.wasTried()) {
      replaceSession();
      connect();
    }
  }

  private void retry(FailureDiagnosis why) {
    replaceSession();
    trouble = why;
    // A silence has been waited out already. Jitter keeps a fleet from returning all at once.
    int millis = why.isSilence() ? FIRST_BACKOFF_MILLIS : backoffMillis;
    loop.later(ThreadLocalRandom.current().nextLong(millis / 2, millis), this::connect);
    backoffMillis = Math.min(2 * backoffMillis, LONGEST_BACKOFF_MILLIS);
  }

  private void replaceSession() {
    // A broker that lets a client in and throws it out at once gets the back-off too.
    if (session.wasTried()) {
      backoffMillis = FIRST_BACKOFF_MILLIS;
    }
    state = State.WAITING;
    session.connection.abort();
    session = new Session();
  }

  /** Sends what is queued, says goodbye with the will's words, and disconnects. */
  void close() {
    try {
      loop.finish(this::sayGoodbye, CLOSE_MILLIS);
      session.connection.awaitReleased(CLOSE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      // The loop still says goodbye, and the connection then releases itself.
      return;
    }
    // A task that hangs keeps the loop from saying goodbye.
    state = State.CLOSED;
    session.connection.abort();
  }

  private void sayGoodbye() {
    if (will != null) {
      publish(will.topic(), will.payload().apply(connectionId()));
    }
    state = State.CLOSED;
    session.connection.close();
  }

  /** One connection and its keep-alive. What it reports after it was replaced is dropped. */
  private final class Session implements Connection.Listener {
    final KeepAliveMonitor keepAlive = new KeepAliveMonitor();
    final Connection connection = new Connection(endpoint, name, will, this);

    /** Since it was established. */
    long pulses;

    boolean wasTried() {
      return pulses >= TRIED_PULSES;
    }

    boolean isCurrent() {
      return equals(session) && state != State.CLOSED;
    }

    void enqueue(Runnable task) {
      loop.execute(ifCurrent(task));
    }

    Runnable ifCurrent(Runnable task) {
      return () -> {
        if (isCurrent()) {
          task.run();
        }
      };
    }

    @Override
    public void established() {
      enqueue(Reconnector.this::onEstablished);
    }

    @Override
    public void received(String topic, byte[] payload) {
      // In Paho's own thread: handing each message to ours made a subround a tenth slower.
      loop.runHere(ifCurrent(() -> listener.received(topic, payload)));
    }

    @Override
    public void acknowledged() {
      keepAlive.acknowledged();
    }

    @Override
    public void failed(FailureDiagnosis why) {
      enqueue(() -> retry(why));
    }
  }
}
