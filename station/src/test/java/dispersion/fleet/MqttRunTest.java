package dispersion.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.Algorithms;
import dispersion.broker.EmbeddedBroker;
import dispersion.clock.OperatorGate;
import dispersion.clock.RunState;
import dispersion.format.Tracks;
import dispersion.link.RobotLink;
import dispersion.link.Topics;
import dispersion.log.Recorder;
import dispersion.mqtt.Endpoint;
import dispersion.proto.Entry;
import dispersion.rig.Mosquitto;
import dispersion.sim.Engine;
import dispersion.sim.Scenario;
import dispersion.traffic.Layout;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** With one seed, a fleet on a real broker and the in-process engine make the same run. */
class MqttRunTest {
  @TempDir Path folder;

  private static void assertAgreesWithEngine(Scenario scenario, Endpoint broker)
      throws InterruptedException {
    List<Entry> entries = new ArrayList<>();
    List<RobotHost.HostedRobot> hostedRobots =
        RobotHost.simulated(
            scenario.track(),
            MqttRun.hostedNames(scenario.robots()),
            name -> new RobotLink.Listener() {});
    MqttRun.BrokerSettings brokerSettings =
        new MqttRun.BrokerSettings(broker, new Topics("test"), Duration.ofMinutes(1), 4);

    try (MqttRun run = new MqttRun(brokerSettings, scenario.algorithm(), hostedRobots)) {
      run.awaitConnected();
      run.start(
          1,
          new RunState(scenario),
          Layout.withoutSheet(scenario.track()),
          entries::add,
          new OperatorGate(),
          notice -> {});
      assertThat(run.await(() -> {})).isEqualTo(scenario.simulate());
    }

    List<Entry> simulated = new ArrayList<>();
    new Engine(scenario).observedBy(new Recorder(scenario.algorithm(), simulated::add)).run();
    entries.removeIf(Entry::hasSeated);
    assertThat(entries).hasSameSizeAs(simulated).allMatch(Set.copyOf(simulated)::contains);
  }

  static Stream<Scenario> scenarios() {
    return Algorithms.all().stream()
        .map(Scenario.on(Tracks.open("../examples/tangle.txt")).seed(7)::algorithm);
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void onTheEmbeddedBroker(Scenario scenario) throws InterruptedException {
    try (EmbeddedBroker broker = new EmbeddedBroker(null)) {
      assertAgreesWithEngine(scenario, broker.endpoint());
    }
  }

  @Test
  void sixtyFourRobotsOnMosquitto() throws IOException, InterruptedException {
    try (Mosquitto broker = new Mosquitto(folder)) {
      assertAgreesWithEngine(
          Scenario.on(Tracks.open("grid:8x8")).seed(8), Endpoint.parse(broker.url()));
    }
  }
}
