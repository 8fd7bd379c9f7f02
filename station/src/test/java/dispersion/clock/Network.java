package dispersion.clock;

import dispersion.link.Bus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.function.Predicate;

/** A broker and its clients in one thread and in virtual time, as hostile as a test asks. */
final class Network {
  /** How each message is treated: chances from 0 to 1, and the usual and the rare longest delay. */
  record Impairment(double loss, double repeat, int delayMillis, int stragglerMillis) {
    static final Impairment CALM = new Impairment(0, 0, 1, 1);
  }

  private record Event(long atMillis, long order, Runnable task) {}

  private static final double STRAGGLERS = 0.02;
  private static final int RECONNECT_MILLIS = 300;

  private final PriorityQueue<Event> events =
      new PriorityQueue<>(
          Comparator.comparingLong(Event::atMillis).thenComparingLong(Event::order));
  private final List<Client> clients = new ArrayList<>();
  private final Random random;
  private long order;
  private long connections;

  Impairment impairment = Impairment.CALM;
  long nowMillis;

  /** The topics on which the broker's rules let messages through. */
  Predicate<String> allowed = topic -> true;

  Network(Random random) {
    this.random = random;
  }

  void after(long millis, Runnable task) {
    events.add(new Event(nowMillis + millis, order++, task));
  }

  /** Runs until the condition holds, and fails if that takes two hours of virtual time. */
  void runUntil(BooleanSupplier condition) {
    long limit = nowMillis + Duration.ofHours(2).toMillis();
    while (!condition.getAsBoolean()) {
      Event event = events.remove();
      nowMillis = event.atMillis();
      if (nowMillis > limit) {
        throw new AssertionError("The run hangs.");
      }
      event.task().run();
    }
  }

  void runFor(long millis) {
    long end = nowMillis + millis;
    runUntil(() -> nowMillis >= end);
  }

  /** {@code will} runs when the broker finds the connection broken. */
  Client connect(LongConsumer will) {
    Client client = new Client(will);
    clients.add(client);
    return client;
  }

  /** The broker dies, and comes back with no subscriptions and no wills sent. */
  void restartBroker(int downMillis) {
    clients.forEach(client -> client.goOffline(downMillis + random.nextInt(500)));
  }

  void publish(String topic, byte[] payload) {
    if (!allowed.test(topic)) {
      return;
    }
    for (Client client : clients) {
      for (String filter : client.granted) {
        if (matches(filter, topic)) {
          send(() -> client.deliver(filter, topic, payload));
        }
      }
    }
  }

  private static boolean matches(String filter, String topic) {
    int plus = filter.indexOf('+');
    // The protocol's two wildcard filters differ from all else before their first "+", or in kind.
    return plus < 0
        ? filter.equals(topic)
        : topic.regionMatches(0, filter, 0, plus)
            && (filter.endsWith("/status") ? topic.endsWith("/status") : topic.contains("/say/"));
  }

  private void send(Runnable delivery) {
    if (random.nextDouble() >= impairment.loss()) {
      after(delay(), delivery);
    }
    if (random.nextDouble() < impairment.repeat()) {
      after(delay(), delivery);
    }
  }

  private int delay() {
    return 1
        + random.nextInt(
            random.nextDouble() < STRAGGLERS
                ? impairment.stragglerMillis()
                : impairment.delayMillis());
  }

  /** One connection. Like the real one, it subscribes again when it is back. */
  final class Client implements Bus {
    private final LongConsumer will;
    private final Map<String, Listener> listeners = new LinkedHashMap<>();
    private final Map<String, Runnable> waiting = new HashMap<>();
    private final Set<String> granted = new LinkedHashSet<>();
    private boolean alive = true;
    private boolean connected = true;
    private long connection = ++connections;

    /** Sees, and may change, what this client publishes. Null is not sent. */
    BiFunction<String, byte[], byte[]> outgoing = (topic, payload) -> payload;

    private Client(LongConsumer will) {
      this.will = will;
    }

    /** The process dies. */
    void kill() {
      if (!alive) {
        return;
      }
      alive = false;
      clients.remove(this);
      sendWill();
    }

    boolean isAlive() {
      return alive;
    }

    /** The broker forgets the subscriptions whose filters have that ending, and says nothing. */
    void deafen(String ending) {
      granted.removeIf(filter -> filter.endsWith(ending));
    }

    void dropConnection(int millis) {
      sendWill();
      goOffline(millis);
    }

    private void sendWill() {
      long broken = connection;
      after(delay(), () -> will.accept(broken));
    }

    private void goOffline(int millis) {
      connected = false;
      granted.clear();
      connection = ++connections;
      long next = connection;
      after(
          millis,
          () -> {
            if (connection == next) {
              connected = true;
              listeners.keySet().forEach(this::request);
            }
          });
    }

    private void request(String filter) {
      long asked = connection;
      after(
          delay(),
          () -> {
            if (isConnected() && connection == asked && listeners.containsKey(filter)) {
              granted.add(filter);
              Optional.ofNullable(waiting.remove(filter)).ifPresent(Runnable::run);
            }
          });
    }

    private void deliver(String filter, String topic, byte[] payload) {
      if (isConnected() && listeners.containsKey(filter)) {
        listeners.get(filter).received(topic, payload);
      }
    }

    @Override
    public void publish(String topic, byte[] payload) {
      byte[] sent = isConnected() ? outgoing.apply(topic, payload) : null;
      if (sent != null && alive) {
        Network.this.publish(topic, sent);
      }
    }

    @Override
    public void subscribe(String filter, Listener listener, Runnable whenGranted) {
      listeners.put(filter, listener);
      waiting.put(filter, whenGranted);
      request(filter);
    }

    @Override
    public void unsubscribe(String filter, Listener listener) {
      listeners.remove(filter);
      granted.remove(filter);
    }

    @Override
    public void onPulse(Runnable task) {
      after(
          PULSE_MILLIS,
          () -> {
            if (alive) {
              task.run();
              onPulse(task);
            }
          });
    }

    @Override
    public void execute(Runnable task) {
      after(
          0,
          () -> {
            if (alive) {
              task.run();
            }
          });
    }

    @Override
    public boolean isConnected() {
      return alive && connected;
    }

    @Override
    public void reconnect() {
      if (isConnected()) {
        dropConnection(RECONNECT_MILLIS);
      }
    }

    @Override
    public long connection() {
      return connection;
    }
  }
}
