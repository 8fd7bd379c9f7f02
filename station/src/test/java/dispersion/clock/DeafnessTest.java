package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.format.Tracks;
import dispersion.link.RobotLink;
import dispersion.sim.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Connections that look sound and deliver nothing, and brokers whose rules drop messages. */
class DeafnessTest {
  private final Scenario scenario = Scenario.on(Tracks.open("path:4")).seed(1);
  private final VirtualFleet fleet = new VirtualFleet(scenario, 1);

  @ParameterizedTest
  @CsvSource({
    "robot, ''",
    "robot, clock",
    "robot, tick",
    "robot, command",
    "station, ''",
    "station, status",
    "station, say/+"
  })
  void whoeverLosesASubscriptionIsBackWithinTenSeconds(String who, String filters) {
    fleet.gate.pace(Duration.ofSeconds(1));
    fleet.start().runToRound(2);
    long undisturbedMillis = fleet.network.nowMillis + 1_000 * (scenario.simulate().rounds() - 1);
    fleet.network.runFor(100);
    (who.equals("robot") ? fleet.robots.get(fleet.robotAt("0")) : fleet.station).deafen(filters);

    assertThat(fleet.finish()).isEqualTo(scenario.simulate());
    assertThat(fleet.network.nowMillis).isLessThan(undisturbedMillis + 10_000);
  }

  @Test
  void aRobotThatCannotHearItsAdmissionReconnects() {
    IntStream.range(0, 4).forEach(number -> fleet.boot("r" + number));
    fleet.network.runFor(100);
    fleet.robots.get("r2").deafen("command");
    fleet.startClock();

    assertThat(fleet.finish()).isEqualTo(scenario.simulate());
    assertThat(fleet.network.nowMillis).isLessThan(10_000);
  }

  @Test
  void aHealthyFleetWithASpareKeepsItsConnections() {
    fleet.gate.pace(Duration.ofSeconds(20));
    fleet.start().runToRound(2);
    fleet.boot("spare");
    Supplier<List<Long>> connections =
        () ->
            Stream.concat(fleet.robots.values().stream(), Stream.of(fleet.station))
                .map(Network.Client::connection)
                .toList();
    List<Long> before = connections.get();

    fleet.finish();
    fleet.network.runFor(60_000);

    assertThat(connections.get()).isEqualTo(before);
  }

  @Test
  void theLastWillOfAnOldConnectionLosesNobody() {
    fleet.gate.pace(Duration.ofSeconds(1));
    fleet.start().runToRound(2);
    long old = fleet.robots.get("r1").connection() + 1_000;

    fleet.network.publish(VirtualFleet.TOPICS.status("r1"), RobotLink.lastWill(old));

    fleet.finish();
    assertThat(fleet.notices).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "dispersion/, dispersion/test/#",
    "/clock, dispersion/test/clock",
    "/status, dispersion/test/robot/+/status",
    "/command, dispersion/test/robot/+/command",
    "/tick, dispersion/test/node/+/tick",
    "/say/, dispersion/test/node/+/say/+"
  })
  void aBrokerThatDropsMessagesIsNamedAndNoRobotIsBlamed(String dropped, String filter) {
    fleet.timeout = Duration.ofSeconds(30);
    fleet.network.allowed = topic -> !topic.contains(dropped);

    assertThatThrownBy(fleet.start()::finish).hasMessageContainingAll("the broker", filter);
    assertThat(fleet.notices)
        .anyMatch(notice -> notice.contains(filter) && notice.contains("access rules"))
        .noneMatch(notice -> notice.toLowerCase(Locale.ROOT).contains("robot '"));
  }

  @Test
  void aRobotThatTheStationNeverHearsSaysSo() {
    fleet.network.allowed = topic -> !topic.endsWith("r1/status");

    fleet.start().network.runFor(15_000);

    assertThat(fleet.advice).containsOnlyKeys("r1");
    assertThat(fleet.advice.get("r1")).contains("access rules");
  }

  @Test
  void noRobotsAreNoFaultOfTheBroker() {
    fleet.startClock();

    fleet.network.runFor(60_000);

    assertThat(fleet.notices).containsExactly("Waiting for 4 more robots to join at '0'.");
  }

  @Test
  void theEndIsRepeatedUntilEveryRobotHasHeardIt() {
    fleet.start().runToRound(2);
    fleet.network.allowed = topic -> !fleet.runState.isOver();
    fleet.finish();
    fleet.network.runFor(2_000);
    assertThat(fleet.clock.ended()).isNotDone();

    fleet.network.allowed = topic -> true;
    fleet.network.runFor(300);

    assertThat(fleet.clock.ended()).isDone();
    assertThat(fleet.toldOfTheEnd).containsExactlyInAnyOrder("r0", "r1", "r2", "r3");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDeadSpareIsNotOnOffer(boolean withLastWill) {
    fleet.gate.pace(Duration.ofMinutes(1));
    fleet.start().runToRound(2);
    Network.Client spare = fleet.boot("spare");
    fleet.network.runFor(2_000);
    assertThat(fleet.clock.overview().spares()).hasSize(1);

    if (withLastWill) {
      spare.kill();
    } else {
      spare.outgoing = (topic, payload) -> null;
    }
    fleet.network.runFor(withLastWill ? 50 : LivenessMonitor.TWO_BEATS_MILLIS);

    assertThat(fleet.clock.overview().spares()).isEmpty();
    assertThatThrownBy(() -> fleet.clock.handOver(0, "spare")).hasMessageContaining("No spare");
  }
}
