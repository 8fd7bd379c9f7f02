package dispersion.mqtt;

import dispersion.RunFailedException;
import dispersion.link.Bus;
import dispersion.link.RobotLink;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Bus} on one {@link Connection} after another, at QoS 1. It reconnects by itself, with
 * back-off, and subscribes again. What is published meanwhile is dropped, as the protocol repeats
 * it.
 */
public final class MqttBus implements Bus, AutoCloseable {
  /** What the broker is to publish if the connection breaks. */
  public record Will(String topic, LongFunction<byte[]> payload) {
    public static Will of(RobotLink.Identity robot) {
      return new Will(robot.topics().status(robot.name()), RobotLink::lastWill);
    }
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

  /** A broker that is stopping may refuse a subscription. It is gone by the second asking. */
  private static final int SECOND_ASKING_MILLIS = 500;

  private static final int CLOSE_MILLIS = 3 * Connection.GOODBYE_MILLIS;

  private final Endpoint endpoint;
  private final String name;
  private final @Nullable Will will;
  private final EventLoop loop;
  private final Subscriptions subscriptions = new Subscriptions();
  private final CompletableFuture<Void> firstConnection = new CompletableFuture<>();

  private volatile State state = State.WAITING;
  private volatile Session session;
  private volatile @Nullable FailureDiagnosis trouble;
  private int backoffMillis = FIRST_BACKOFF_MILLIS;

  /** Begins to connect, and returns at once. {@code name} labels the thread and the client. */
  public MqttBus(Endpoint endpoint, String name, @Nullable Will will) {
    this.endpoint = endpoint;
    this.name = name;
    this.will = will;
    loop = new EventLoop("bus-" + name);
    session = new Session();
    loop.execute(this::connect);
    loop.every(PULSE_MILLIS, this::pulse);
  }

  /**
   * Waits for the first connection. After {@code patience}, an attempt that fails ends the wait.
   */
  public void awaitConnected(Duration patience) throws InterruptedException {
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

  /** Why there is no connection, in words, if that is known. */
  public Optional<String> trouble() {
    return Optional.ofNullable(trouble).map(FailureDiagnosis::words);
  }

  /**
   * Whether the latest attempt failed for a reason that waiting will not cure, such as a wrong
   * password or a refused certificate. The bus keeps trying all the same.
   */
  public boolean isRefused() {
    FailureDiagnosis why = trouble;
    return why != null && why.isRefusal();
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
    return state == State.CONNECTED;
  }

  @Override
  public long connection() {
    return session.connection.id();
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
    send(connection -> connection.publish(topic, payload));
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
      send(connection -> connection.unsubscribe(filter));
    }
  }

  private void request(String filter) {
    Session asker = session;
    Runnable askAgain =
        () -> {
          if (asker.isCurrent() && subscriptions.filters().contains(filter)) {
            request(filter, () -> refuse(filter));
          }
        };
    request(filter, () -> loop.later(SECOND_ASKING_MILLIS, askAgain));
  }

  /** If the connection is lost there is no answer, and the next one asks anew. */
  private void request(String filter, Runnable refused) {
    Runnable granted = subscriptions.grant(filter);
    Session asker = session;
    Consumer<Boolean> answered = isGranted -> asker.enqueue(isGranted ? granted : refused);
    send(connection -> connection.subscribe(filter, Connection.QOS, answered));
  }

  private void refuse(String filter) {
    throw new RunFailedException(
        "The broker at %s does not allow a subscription to %s. Check the fleet's name, and what the broker's access rules allow this client."
            .formatted(endpoint.url(), filter));
  }

  /** Sends a request that the broker must acknowledge. */
  private void send(Consumer<Connection> request) {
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

  private void begin() {
    trouble = null;
    state = State.CONNECTED;
    subscriptions.filters().forEach(this::request);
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

  @Override
  public void reconnect() {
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
  @Override
  public void close() {
    try {
      loop.finish(this::leave, CLOSE_MILLIS);
      session.connection.awaitReleased(CLOSE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      // The loop still says goodbye, and the connection then releases itself.
      return;
    }
    // A task that hangs keeps the loop from leaving.
    state = State.CLOSED;
    session.connection.abort();
  }

  private void leave() {
    if (will != null) {
      publish(will.topic(), will.payload().apply(connection()));
    }
    state = State.CLOSED;
    session.connection.close();
  }

  /** One connection as the bus sees it. What it reports after it was replaced is dropped. */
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

    private Runnable ifCurrent(Runnable task) {
      return () -> {
        if (isCurrent()) {
          task.run();
        }
      };
    }

    @Override
    public void established() {
      enqueue(MqttBus.this::begin);
    }

    @Override
    public void received(String topic, byte[] payload) {
      // In Paho's own thread: handing each message to ours made a subround a tenth slower.
      loop.runHere(ifCurrent(() -> subscriptions.deliver(topic, payload)));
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
