package dispersion.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.algorithm.Decision;
import dispersion.format.Tracks;
import org.junit.jupiter.api.Test;

class RefereeTest {
  private final Referee referee = new Referee(Scenario.on(Tracks.open("path:2")));

  @Test
  void robotsThatTerminateOnOneNodeHaveNotDispersed() {
    referee.stepped(0, 1, 1, Decision.TERMINATE, 3);
    referee.stepped(1, 1, 1, Decision.TERMINATE, 3);

    assertThat(referee.outcome())
        .extracting(Outcome::dispersed, Outcome::terminated)
        .containsExactly(false, true);
  }

  @Test
  void aRobotThatStillListensHasNotTerminated() {
    referee.stepped(0, 1, 1, Decision.LISTEN, 3);
    referee.moved(1, 1);
    referee.stepped(1, 2, 1, Decision.TERMINATE, 3);

    assertThat(referee.outcome())
        .extracting(Outcome::dispersed, Outcome::terminated)
        .containsExactly(true, false);
  }
}
