package dispersion.broker;

import static dispersion.cli.InProcess.dispersion;
import static org.assertj.core.api.Assertions.assertThat;

import dispersion.link.Topics;
import dispersion.mqtt.Credentials;
import dispersion.mqtt.Endpoint;
import io.netty.buffer.PoolArenaMetric;
import io.netty.buffer.PooledByteBufAllocator;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.journal.collections.JournalHashMapProvider;
import org.apache.activemq.artemis.core.protocol.mqtt.MQTTStateManager;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.assertj.core.util.introspection.FieldSupport;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the embedded broker holds does not grow with the moves made, or with past connections. */
@Tag("slow")
class BoundedMemoryTest {
  private static final Topics TOPICS = new Topics("default");
  private static final String WILL = TOPICS.status("robot-1");
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  @AutoClose("shutdownNow")
  final ExecutorService threads = Executors.newCachedThreadPool();

  private enum Exit {
    BEFORE_THE_ANSWER,
    WITH_A_SUBSCRIPTION_UNANSWERED,
    WITHOUT_SUBSCRIBING,
    WITHOUT_GOODBYE,
    WITH_GOODBYE
  }

  @Test
  void eachRobotKeepsOneAddressAndNoAnswerIsLost() throws Exception {
    int robots = 4;
    int nodes = 100;
    try (EmbeddedBroker broker = new EmbeddedBroker(null);
        RawClient clock = RawClient.connected(broker.endpoint());
        RawClient nextClock = RawClient.connected(broker.endpoint())) {
      clock.subscribe(TOPICS.everySay());
      List<String> sent = new ArrayList<>();
      List<Callable<Void>> walks = new ArrayList<>();
      // Two connections for each robot, as when a stale one is still being read.
      for (int connection = 0; connection < 2 * robots; connection++) {
        List<String> topics = new ArrayList<>();
        for (int node = 0; node < nodes; node++) {
          topics.add(TOPICS.say(node, "robot-" + connection % robots));
        }
        sent.addAll(topics);
        walks.add(() -> publish(broker.endpoint(), topics));
      }

      for (Future<Void> walk : threads.invokeAll(walks)) {
        walk.get();
      }

      List<String> heard = new ArrayList<>();
      while (heard.size() < sent.size()) {
        heard.add(clock.nextTopic());
      }
      assertThat(heard).containsExactlyInAnyOrderElementsOf(sent);
      assertThat(answerAddresses(broker)).hasSize(robots);
      assertThat(broker.server().getPagingManager().getStoreNames())
          .filteredOn(BoundedMemoryTest::isForAnswers)
          .hasSize(robots);

      nextClock.subscribe(TOPICS.everySay());
      for (int robot = 0; robot < robots; robot++) {
        String kept = TOPICS.say(nodes - 1, "robot-" + robot);
        publish(broker.endpoint(), List.of(kept));
        assertThat(nextClock.nextTopic()).isEqualTo(kept);
      }
    }
  }

  @Test
  void aSubscriberToOneTopicHearsARobotThatComesBack() throws IOException {
    String home = TOPICS.say(1, "robot-1");
    try (EmbeddedBroker broker = new EmbeddedBroker(null);
        RawClient observer = RawClient.connected(broker.endpoint())) {
      observer.subscribe(home);

      publish(broker.endpoint(), List.of(home, TOPICS.say(2, "robot-1"), home));

      assertThat(List.of(observer.nextTopic(), observer.nextTopic())).containsOnly(home);
      assertThat(answerAddresses(broker)).hasSize(1);
    }
  }

  @Test
  void nothingStaysOfClientsThatHaveGone() throws Exception {
    try (EmbeddedBroker broker = new EmbeddedBroker(null)) {
      long buffersBefore = nativeBuffers();
      int rounds = 200;
      try (RawClient silent = new RawClient(broker.endpoint(), WILL, 1)) {
        silent.awaitAccepted();
        silent.subscribe(TOPICS.clock());
        comeAndGo(broker.endpoint(), rounds);
        silent.awaitClosed();
      }

      awaitEmpty(broker.server());
      // Netty's threads cache some buffers. A leak would be one for each connection.
      assertThat(nativeBuffers() - buffersBefore).isLessThan(2L * rounds);
    }
  }

  @Test
  void nothingStaysOfThemWithTls(@TempDir Path fleet) throws Exception {
    dispersion("provision --robots 1 --out", fleet);
    try (EmbeddedBroker broker =
        new EmbeddedBroker(Credentials.read(fleet.resolve("station.bundle")))) {
      Credentials robot = Credentials.read(fleet.resolve("robots/robot-1.bundle"));

      comeAndGo(Endpoint.parse(broker.endpoint().url(), robot), 10);

      awaitEmpty(broker.server());
    }
  }

  private static Void publish(Endpoint broker, List<String> topics) throws IOException {
    try (RawClient robot = RawClient.connected(broker)) {
      for (String topic : topics) {
        robot.publish(topic);
      }
    }
    return null;
  }

  private static void comeAndGo(Endpoint broker, int rounds) throws IOException {
    for (int round = 0; round < rounds; round++) {
      for (Exit exit : Exit.values()) {
        try (RawClient client = new RawClient(broker, WILL, Byte.MAX_VALUE)) {
          switch (exit) {
            case BEFORE_THE_ANSWER -> {}
            case WITH_A_SUBSCRIPTION_UNANSWERED -> client.request(TOPICS.clock());
            case WITHOUT_SUBSCRIBING -> client.awaitAccepted();
            case WITHOUT_GOODBYE, WITH_GOODBYE -> {
              client.awaitAccepted();
              client.subscribe(TOPICS.clock());
            }
          }
          if (exit == Exit.WITH_GOODBYE) {
            client.sayGoodbye();
          }
        }
      }
    }
  }

  private static void awaitEmpty(ActiveMQServer server) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    Map<String, Number> held = held(server);
    while (held.values().stream().anyMatch(count -> count.longValue() > 0)) {
      assertThat(deadline - System.nanoTime()).as("the broker still holds %s", held).isPositive();
      LockSupport.parkNanos(PATIENCE.toNanos() / 1_000);
      held = held(server);
    }
  }

  private static Map<String, Number> held(ActiveMQServer server) throws Exception {
    MQTTStateManager clients = MQTTStateManager.getInstance(server);
    JournalHashMapProvider<?, ?, ?, ?> packetIds =
        FieldSupport.extraction()
            .fieldValue("journalHashMapProvider", JournalHashMapProvider.class, clients);
    synchronized (packetIds) {
      return Map.of(
          "connections", server.getConnectionCount(),
          "sessions", server.getSessions().size(),
          "clients", clients.getConnectedClients().size(),
          "states", clients.getSessionStates().size(),
          "packet id tables", packetIds.getMaps().size(),
          "queues", server.getPostOffice().getAllBindings().count(),
          "messages", server.getTotalMessageCount());
    }
  }

  private static long nativeBuffers() {
    return PooledByteBufAllocator.DEFAULT.metric().directArenas().stream()
        .mapToLong(PoolArenaMetric::numActiveAllocations)
        .sum();
  }

  private static List<SimpleString> answerAddresses(EmbeddedBroker broker) {
    return broker.server().getPostOffice().getAddresses().stream()
        .filter(BoundedMemoryTest::isForAnswers)
        .toList();
  }

  private static boolean isForAnswers(SimpleString address) {
    return address.toString().contains(".say.robot-");
  }
}
