package dispersion.controller;

import static dispersion.algorithm.Memory.NO_PORT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import dispersion.algorithm.Election;
import dispersion.algorithm.Inbox;
import dispersion.algorithm.Message;
import dispersion.algorithm.Step;
import dispersion.algorithm.dfs.Dfs;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

/** The controller against mocked hardware, one subround at a time. */
class RobotControllerTest {
  private final HardwareAbstraction hardware = mock(HardwareAbstraction.class);
  private final RobotController robot = new RobotController(new Dfs(), hardware);

  private void standAt(int degree, OptionalInt entryPort) {
    when(hardware.degree()).thenReturn(degree);
    when(hardware.entryPort()).thenReturn(entryPort);
  }

  /** Queries, waits, and returns the step taken on the reply. */
  private Step query(Message... reply) {
    assertThat(robot.step(Inbox.EMPTY).broadcast()).isEqualTo(Dfs.Ask.QUERY);
    robot.step(Inbox.of(Dfs.Ask.QUERY));
    return robot.step(Inbox.of(reply));
  }

  private void settle() {
    when(hardware.flipCoin()).thenReturn(true);
    query();
    robot.step(Inbox.of(Election.Call.START));
    robot.step(Inbox.EMPTY);
  }

  @Test
  void anExplorerBouncesOffAnOccupiedNode() {
    standAt(3, OptionalInt.of(2));

    robot.move(query(new Dfs.Settled(0, NO_PORT, false)));

    verify(hardware).move(2);
    verify(hardware, never()).flipCoin();
  }

  @Test
  void theOnlyRobotWithHeadsSettlesAndKeepsItsEntryPortAsParent() {
    standAt(3, OptionalInt.of(1));

    settle();

    assertThat(robot.standing().settled()).isTrue();
    assertThat(robot.step(Inbox.of(Dfs.Ask.QUERY)))
        .isEqualTo(Step.listen().saying(new Dfs.Settled(1, NO_PORT, false)));
    verify(hardware, never()).move(anyInt());
  }

  @Test
  void aRobotThatLosesTheElectionTakesTheNextPort() {
    standAt(3, OptionalInt.of(2));
    query();
    robot.step(Inbox.of(Election.Call.START));

    assertThat(robot.step(Inbox.of(Election.Call.HEADS))).isEqualTo(Step.leave(0));
  }

  @Test
  void correctionOtherExplorersQueriesAreNoReply() {
    standAt(2, OptionalInt.of(0));

    assertThat(query(Dfs.Ask.QUERY).broadcast()).isEqualTo(Election.Call.START);
  }

  @Test
  void correctionBothInstructionsOfOneRoundTakeEffect() {
    standAt(1, OptionalInt.of(0));
    settle();

    assertThat(robot.step(Inbox.of(new Dfs.Instruct(true, true)))).isEqualTo(Step.terminate());
    assertThat(robot.pack().variables(new Dfs())).containsEntry("visited", true);
  }

  @Test
  void aRestoredControllerRepliesAsTheFirstWould() {
    standAt(200, OptionalInt.of(150));
    settle();
    robot.step(Inbox.of(new Dfs.SetChild(7)));
    PackedState state = PackedState.of(robot.pack().bytes(), robot.pack().bits());

    Step reply = new RobotController(new Dfs(), hardware, state).step(Inbox.of(Dfs.Ask.QUERY));

    assertThat(reply.broadcast()).isEqualTo(new Dfs.Settled(150, 7, false));
    assertThat(state.bits()).isEqualTo(robot.stateBits());
  }

  @Test
  void aStateOfTheWrongLengthIsRefused() {
    PackedState longer = PackedState.of(robot.pack().bytes(), robot.pack().bits() + 1);

    assertThatThrownBy(() -> new RobotController(new Dfs(), hardware, longer))
        .hasMessageContaining("does not belong");
  }

  @Test
  void aPortThatIsNotThereIsNeverDriven() {
    standAt(2, OptionalInt.of(5));

    assertThatThrownBy(() -> query(new Dfs.Settled(0, NO_PORT, false)))
        .hasMessage("The algorithm chose port 5 at a node of degree 2.");
  }
}
