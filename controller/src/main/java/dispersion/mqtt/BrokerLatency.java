package dispersion.mqtt;

import dispersion.link.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/**
 * Finds out whether a broker holds small packets back, as Mosquitto does without {@code
 * set_tcp_nodelay}.
 *
 * <p>It publishes to a topic that it subscribes to, so the broker sends two packets: the message
 * and an acknowledgement. Distance delays both alike. Nagle's algorithm keeps the second until TCP
 * has confirmed the first, which a client with nothing to say does after 40 ms or more.
 */
public final class BrokerLatency implements AutoCloseable {
  /** How long the first reply took, and how much later the second came. */
  record Exchange(Duration first, Duration gap) {}

  private static final int EXCHANGES = 12;

  /** Well under the shortest delay of a TCP confirmation, which is Linux's 40 ms. */
  private static final Duration HELD = Duration.ofMillis(25);

  private static final int PATIENCE_SECONDS = 10;

  /** At this QoS the client does not answer the message, which would confirm it at once. */
  private static final int UNANSWERED_QOS = 0;

  /** When each reply came. The limit is for a broker that sends more than it was asked for. */
  private final BlockingQueue<Long> replies = new ArrayBlockingQueue<>(EXCHANGES);

  private final Connection connection;
  private final Thread thread;

  private BrokerLatency(Endpoint broker, Topics topics, Consumer<String> notices) {
    connection = new Connection(broker, "latency", null, new Replies());
    // Below the clock's topic, where no robot listens.
    String topic = topics.clock() + "/latency/" + Long.toHexString(connection.id());
    thread = new Thread(() -> report(broker, topic, notices), "broker-latency");
    thread.setDaemon(true);
  }

  /**
   * Begins the check, and returns at once. {@code notices} is told at most once, in the check's own
   * thread. A broker that fails or refuses the check is passed over in silence.
   */
  public static BrokerLatency check(Endpoint broker, Topics topics, Consumer<String> notices) {
    BrokerLatency check = new BrokerLatency(broker, topics, notices);
    check.thread.start();
    return check;
  }

  /**
   * The usual time for which a second packet is held, if it is. A busy machine leaves a long gap
   * now and then, and a slow line one no longer than its round trip, so neither is taken for this.
   */
  static Optional<Duration> judge(List<Exchange> exchanges) {
    Duration roundTrip =
        exchanges.stream().map(Exchange::first).min(Comparator.naturalOrder()).orElseThrow();
    List<Duration> held =
        exchanges.stream()
            .map(Exchange::gap)
            .filter(gap -> gap.compareTo(roundTrip.plus(HELD)) >= 0)
            .sorted()
            .toList();
    boolean usually = 4 * held.size() >= 3 * exchanges.size();
    return usually ? Optional.of(held.get(held.size() / 2)) : Optional.empty();
  }

  private void report(Endpoint broker, String topic, Consumer<String> notices) {
    try {
      judge(measure(topic)).ifPresent(delay -> notices.accept(advice(broker, delay)));
    } catch (InterruptedException | TimeoutException unfinished) {
      // The run's own connections name what is wrong with the broker.
    } finally {
      connection.close();
    }
  }

  private static String advice(Endpoint broker, Duration delay) {
    return "The broker at %s holds small packets back for about %d ms, which slows every subround. For Mosquitto, add 'set_tcp_nodelay true' to its configuration and restart it. For another broker or a proxy, turn on TCP_NODELAY."
        .formatted(broker.url(), delay.toMillis());
  }

  private List<Exchange> measure(String topic) throws InterruptedException, TimeoutException {
    connection.open();
    nextReply();
    connection.subscribe(
        topic,
        UNANSWERED_QOS,
        granted -> {
          if (!granted) {
            thread.interrupt();
          }
        });
    nextReply();
    List<Exchange> exchanges = new ArrayList<>();
    while (exchanges.size() < EXCHANGES) {
      long sent = System.nanoTime();
      connection.publish(topic, new byte[1]);
      long first = nextReply();
      long second = nextReply();
      exchanges.add(new Exchange(Duration.ofNanos(first - sent), Duration.ofNanos(second - first)));
    }
    return exchanges;
  }

  private long nextReply() throws InterruptedException, TimeoutException {
    Long time = replies.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
    if (time == null) {
      throw new TimeoutException();
    }
    return time;
  }

  /** Waits for the check's own end. */
  void await() throws InterruptedException {
    thread.join();
  }

  /** Ends the check if it is still under way. It does not wait. */
  @Override
  public void close() {
    thread.interrupt();
  }

  private final class Replies implements Connection.Listener {
    @Override
    public void established() {
      replies.offer(System.nanoTime());
    }

    @Override
    public void received(String topic, byte[] payload) {
      replies.offer(System.nanoTime());
    }

    @Override
    public void acknowledged() {
      replies.offer(System.nanoTime());
    }

    @Override
    public void failed(FailureDiagnosis why) {
      thread.interrupt();
    }
  }
}
