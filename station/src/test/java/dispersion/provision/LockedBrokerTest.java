package dispersion.provision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dispersion.broker.EmbeddedBroker;
import dispersion.format.Tracks;
import dispersion.link.Topics;
import dispersion.mqtt.Credentials;
import dispersion.mqtt.Endpoint;
import dispersion.mqtt.MqttBus;
import dispersion.rig.Child;
import dispersion.rig.Mosquitto;
import dispersion.rig.Programs;
import dispersion.sim.Scenario;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * One set of rules, on real Mosquitto with the generated configuration and on the embedded broker.
 */
@ParameterizedClass
@ValueSource(strings = {"mosquitto", "embedded"})
@Tag("slow")
class LockedBrokerTest {
  private static final Topics TOPICS = new Topics("lab");

  @Parameter String kind;
  @TempDir Path folder;
  @AutoClose AutoCloseable broker = () -> {};
  private int port;

  private void provision(String name, Instant when, List<String> add, List<String> revoke)
      throws IOException {
    port = port == 0 ? Programs.freePort() : port;
    new FleetFolder(folder.resolve(name), when)
        .provision(
            new FleetFolder.Request(
                usual -> new FleetSettings("lab", usual.hosts(), port), 2, add, revoke));
  }

  private void provision() throws IOException {
    provision("fleet", Instant.now(), List.of(), List.of());
  }

  private void startBroker(String host) throws IOException {
    Path configuration = folder.resolve("fleet/mosquitto/mosquitto.conf");
    Files.writeString(configuration, Files.readString(configuration).replace("127.0.0.1", host));
    broker =
        kind.equals("mosquitto")
            ? new Mosquitto(configuration, port)
            : new EmbeddedBroker(
                new InetSocketAddress(host, port),
                Credentials.read(folder.resolve("fleet/station.bundle")));
  }

  private Endpoint as(String bundle) {
    Credentials credentials = Credentials.read(folder.resolve(bundle + ".bundle"));
    return Endpoint.parse(credentials.broker(), credentials);
  }

  private static MqttClient connect(Endpoint endpoint, Consumer<MqttConnectOptions> more)
      throws MqttException {
    MqttClient client =
        new MqttClient(endpoint.url(), MqttClient.generateClientId(), new MemoryPersistence());
    MqttConnectOptions options = endpoint.options();
    more.accept(options);
    client.connect(options);
    return client;
  }

  private static String refusal(Endpoint endpoint) {
    try (MqttBus bus = new MqttBus(endpoint, "test", null)) {
      return catchThrowable(() -> bus.awaitConnected(Duration.ZERO)).getMessage();
    }
  }

  @Test
  void aProvisionedFleetInSeparateProcessesDisperses() throws Exception {
    provision();
    String where = "";
    if (kind.equals("mosquitto")) {
      startBroker("127.0.0.1");
      where = " --broker ssl://localhost:" + port;
    }
    try (Child station =
        Child.dispersion(
            folder, "run ring:3 --external 2 --json --credentials fleet/station.bundle" + where)) {
      station.await("Waiting for 2 robots to join the fleet 'lab' at ssl://");
      try (Child first =
              Child.dispersion(folder, "robot ring:3 --credentials fleet/robots/robot-1.bundle");
          Child second =
              Child.dispersion(folder, "robot ring:3 --credentials fleet/robots/robot-2.bundle")) {
        station.end().assertSameResultAs(Scenario.on(Tracks.open("ring:3")).simulate());
        assertThat(List.of(first.end().status(), second.end().status())).containsOnly(0);
      }
    }
  }

  @Test
  void aRobotMayNeitherTickNorSpeakForAnother() throws Exception {
    provision();
    startBroker("127.0.0.1");
    BlockingQueue<String> delivered = new LinkedBlockingQueue<>();
    MqttClient station =
        connect(as("fleet/station"), options -> options.setUserName(Credentials.STATION));
    station.subscribe("dispersion/#", 1, (topic, message) -> delivered.add(topic));
    Endpoint robot = as("fleet/robots/robot-1");
    List<String> forbidden =
        List.of(
            TOPICS.tick(7),
            TOPICS.clock(),
            TOPICS.command("robot-1"),
            TOPICS.say(7, "robot-2"),
            TOPICS.status("robot-2"));

    for (String topic : forbidden) {
      // The station goes first, in case a broker keeps its verdict for the next client.
      station.publish(topic, new byte[1], 1, false);
      assertThat(delivered.take()).isEqualTo(topic);
      // As a message and as a last will, and at times under the station's user name.
      MqttClient client =
          connect(
              robot,
              options -> {
                options.setUserName(forbidden.indexOf(topic) % 2 == 0 ? null : Credentials.STATION);
                options.setWill(topic, new byte[1], 1, false);
              });
      try {
        client.publish(topic, new byte[1], 1, false);
        client.disconnectForcibly(0, 1, false);
      } catch (MqttException thrownOut) {
        // The embedded broker ends the connection, where Mosquitto drops the message.
      }
    }
    MqttClient client = connect(robot, options -> {});
    client.publish(TOPICS.say(7, "robot-1"), new byte[1], 1, false);

    assertThat(delivered.take()).isEqualTo(TOPICS.say(7, "robot-1"));
    client.disconnect(0);
    station.disconnect(0);
    assertThat(delivered).isEmpty();
  }

  @Test
  void anonymousForeignAndRevokedClientsAreRefused() throws Exception {
    provision();
    Endpoint revoked = as("fleet/robots/robot-1");
    provision("fleet", Instant.now(), List.of("robot-1"), List.of("robot-1"));
    provision("other", Instant.now(), List.of(), List.of());
    startBroker("127.0.0.1");
    KeyStore trusted = KeyStore.getInstance("JKS");
    trusted.load(null, null);
    trusted.setCertificateEntry(
        "authority",
        Identity.parse(Files.readString(folder.resolve("fleet/authority/authority.pem")))
            .certificate());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    SSLContext nameless = SSLContext.getInstance("TLS");
    nameless.init(null, trust.getTrustManagers(), null);

    connect(as("fleet/robots/robot-1"), options -> {}).disconnect(0);

    assertThat(refusal(revoked)).contains("does not accept these credentials", "revoked");
    assertThat(refusal(new Endpoint(revoked.url(), nameless.getSocketFactory())))
        .contains("does not accept these credentials");
    assertThat(refusal(Endpoint.parse("127.0.0.1:" + port))).contains("--credentials");
    assertThat(refusal(as("other/robots/robot-1"))).contains("belong to another fleet");
  }

  @Test
  void aWrongDateSaysSo() throws IOException {
    provision("fleet", Instant.now().plus(Duration.ofDays(400)), List.of(), List.of());
    startBroker("127.0.0.1");

    assertThat(refusal(as("fleet/robots/robot-1")))
        .contains("not valid on this machine's date", "no battery clock");
  }

  @Test
  void aWrongHostNameSaysSo() throws IOException {
    assumeTrue(
        System.getProperty("os.name").equals("Linux"), "only Linux has 127.0.0.2 on loopback");
    provision();
    startBroker("127.0.0.2");

    assertThat(
            refusal(
                Endpoint.parse(
                    "127.0.0.2:" + port,
                    Credentials.read(folder.resolve("fleet/robots/robot-1.bundle")))))
        .contains("its certificate is for another host name");
  }
}
