package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.format.Tracks;
import dispersion.link.Wire;
import dispersion.proto.Entry;
import dispersion.proto.Status;
import dispersion.sim.Scenario;
import dispersion.sim.SimulatedBody;
import dispersion.track.Tokens;
import dispersion.track.Track;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RoundClockTest {
  private final Scenario scenario = Scenario.on(Tracks.open("path:3")).seed(1);
  private final VirtualFleet fleet = new VirtualFleet(scenario, 1);

  @Test
  void aRobotOfAnotherVersionIsTurnedAway() {
    fleet.start();
    fleet.robots.get("r1").outgoing =
        (topic, payload) ->
            Wire.parse(Status.parser(), payload).toBuilder().setVersion(2).build().toByteArray();

    fleet.network.runFor(2_000);

    assertThat(fleet.refusals.get("r1")).contains("protocol version 2 and the station version 1");
    assertThat(fleet.notices).anyMatch(notice -> notice.startsWith("Robot 'r1' is turned away"));
    assertThat(fleet.entries).noneMatch(Entry::hasStepped);
  }

  @Test
  void aRobotWithAnotherTrackIsTurnedAway() {
    Track other = Tracks.open("ring:3");
    fleet.boot("lost", new SimulatedBody(other, new Tokens(other), other.fingerprint()));

    assertThat(fleet.start().finish()).isEqualTo(scenario.simulate());
    assertThat(fleet.refusals.get("lost")).contains("track differs");
  }

  @Test
  void aStepThatWaitsTooLongNamesTheRobotAndTheNode() {
    fleet.timeout = Duration.ofSeconds(20);
    fleet.start().runToRound(2);
    String mute = fleet.robotAt("1");
    fleet.robots.get(mute).outgoing = (topic, payload) -> null;

    String whom = "robot '" + mute + "' at '1' to join in round 2.";
    assertThatThrownBy(fleet::finish).hasMessage("Gave up after 20 s of waiting for " + whom);
    assertThat(fleet.notices)
        .contains("Waiting for " + whom)
        .noneMatch(notice -> notice.contains("broker"));
  }

  @Test
  void nodesWhereRobotsOnlyListenGetNoTicks() {
    fleet.start().runToRound(2);
    Set<String> ticked = new HashSet<>();

    fleet.station.outgoing =
        (topic, payload) -> {
          if (topic.endsWith("/tick") && fleet.runState.round() == 3) {
            ticked.add(topic);
          }
          return payload;
        };

    fleet.finish();

    assertThat(ticked)
        .containsExactly(VirtualFleet.TOPICS.tick(new Tokens(scenario.track()).of(2)));
  }
}
