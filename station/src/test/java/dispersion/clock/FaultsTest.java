package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.format.Tracks;
import dispersion.link.Topics;
import dispersion.link.Wire;
import dispersion.proto.Answer;
import dispersion.proto.Entry;
import dispersion.proto.Hello;
import dispersion.proto.Status;
import dispersion.proto.Turn;
import dispersion.sim.Scenario;
import dispersion.track.Tokens;
import java.time.Duration;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

/** What the operator is told of each fault. {@link StormTest} mixes them. */
class FaultsTest {
  private final Scenario scenario = Scenario.on(Tracks.open("path:4")).seed(1);
  private final VirtualFleet fleet = new VirtualFleet(scenario, 1).start();

  private String killTheRobotSettledAtTheRoot() {
    fleet.runToRound(2);
    String settled = fleet.robotAt("0");
    fleet.robots.get(settled).kill();
    return settled;
  }

  @Test
  void aDeadSettledRobotPausesTheRunUntilASpareTakesOver() {
    String dead = killTheRobotSettledAtTheRoot();
    fleet.network.runFor(60_000);
    assertThat(fleet.runState.round()).isEqualTo(2);
    assertThat(fleet.notices.get(0))
        .startsWith("Robot '" + dead + "' at '0' has lost its connection.");

    fleet.boot("spare");

    assertThat(fleet.finish()).isEqualTo(scenario.simulate());
    assertThat(fleet.notices)
        .contains("Robot 'spare' at '0' takes over the state of '" + dead + "'.");
  }

  @Test
  void aRunThatTimedOutCanBeResumed() {
    String dead = killTheRobotSettledAtTheRoot();
    assertThatThrownBy(fleet::finish)
        .hasMessageContaining("waiting for robot '" + dead + "' at '0'");

    fleet.killClock();
    fleet.boot(dead);
    fleet.startClock();

    assertThat(fleet.finish()).isEqualTo(scenario.simulate());
  }

  @Test
  void aRebootedRobotGetsItsStateBack() {
    String rebooted = killTheRobotSettledAtTheRoot();

    fleet.boot(rebooted);

    assertThat(fleet.finish()).isEqualTo(scenario.simulate());
    assertThat(fleet.notices)
        .anyMatch(notice -> notice.endsWith("has restarted, and gets its state back."));
  }

  @Test
  void aSecondRobotOfOneNameIsRefused() {
    fleet.network.impairment = new Network.Impairment(0, 0, 300, 300);
    fleet.runToRound(2);

    fleet.boot("r1");

    assertThat(fleet.finish()).isEqualTo(scenario.simulate());
    assertThat(fleet.refusals.get("r1")).contains("Another robot in this fleet has that name");
    assertThat(fleet.entries).filteredOn(Entry::hasSeated).hasSize(4);
  }

  @Test
  void aSecondClockIsRefusedAndTheFirstGoesOn() {
    fleet.network.impairment = new Network.Impairment(0, 0, 300, 300);
    fleet.runToRound(3);
    RoundClock.Settings settings =
        new RoundClock.Settings(
            VirtualFleet.TOPICS, 2, Long.MAX_VALUE, List.of(), Duration.ofMinutes(1), fleet.layout);
    RoundClock second =
        new RoundClock(
            fleet.network.connect(id -> {}),
            settings,
            new RunState(scenario),
            entry -> {},
            new OperatorGate(),
            notice -> {});

    second.start();

    assertThat(fleet.finish()).isEqualTo(scenario.simulate());
    assertThatThrownBy(() -> second.result().getNow(null))
        .hasMessageContaining("Another clock is running the fleet 'test'");
  }

  @Test
  void strangersAndOldRunsAreIgnoredAndCounted() {
    fleet.runToRound(2);
    Topics topics = VirtualFleet.TOPICS;
    Turn turn =
        Turn.newBuilder().setRound(2).setSubround(1).setDecision(Turn.Decision.TERMINATE).build();
    byte[] answer =
        Answer.newBuilder().setVersion(1).setLife(9).setTurn(turn).build().toByteArray();

    fleet.network.publish(topics.say(1, "stranger"), answer);
    fleet.network.publish(topics.say(1, "r1"), answer);
    fleet.network.publish(
        topics.status("r1"),
        Status.newBuilder()
            .setVersion(1)
            .setHello(Hello.newBuilder().setClock(4))
            .build()
            .toByteArray());
    fleet.network.publish(topics.status("r1"), new byte[Wire.MAX_PAYLOAD_BYTES + 1]);
    fleet.network.publish(topics.clock(), new byte[] {-1});

    assertThat(fleet.finish()).isEqualTo(scenario.simulate());
    assertThat(fleet.clock.ignored()).isEqualTo(5);
  }

  @Property(tries = 200, seed = "1")
  void arbitraryBytesOnAnyTopicChangeNothing(
      @ForAll @Size(max = 20) List<@Size(max = 40) byte[]> payloads) {
    VirtualFleet fleet = new VirtualFleet(scenario, 1).start();
    fleet.runToRound(2);
    Topics topics = VirtualFleet.TOPICS;
    int node = new Tokens(scenario.track()).of(1);
    for (String topic :
        List.of(
            topics.clock(),
            topics.tick(node),
            topics.say(node, "r1"),
            topics.status("r1"),
            topics.command("r1"))) {
      payloads.forEach(payload -> fleet.network.publish(topic, payload));
    }

    assertThat(fleet.finish()).isEqualTo(scenario.simulate());
  }
}
