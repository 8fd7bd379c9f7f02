package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import dispersion.algorithm.Step;
import dispersion.algorithm.walk.Walk;
import dispersion.controller.HardwareAbstraction;
import dispersion.controller.PackedState;
import dispersion.controller.RobotController;
import dispersion.format.Tracks;
import dispersion.link.Vocabulary;
import dispersion.link.Wire;
import dispersion.proto.Entry;
import dispersion.proto.Granted;
import dispersion.proto.Moved;
import dispersion.proto.Seated;
import dispersion.proto.Turn;
import dispersion.sim.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrafficTest {
  private final Ledger ledger;

  /** Physical robots on a ring, each about to leave its own node by port 1, which leads onward. */
  TrafficTest() {
    Scenario scenario =
        Scenario.on(Tracks.open("ring:8"))
            .algorithm(new Walk())
            .starts(List.of("1", "2", "3", "4", "6"));
    ledger = new Ledger(scenario);
    PackedState state = new RobotController(new Walk(), mock(HardwareAbstraction.class)).pack();
    for (Seat seat : ledger.seats()) {
      ledger.apply(
          Entry.newBuilder()
              .setSeated(
                  Seated.newBuilder().setSeat(seat.number).setName("r" + seat.number).setBay(0))
              .build());
      Turn turn =
          Wire.turn(
              1,
              1,
              seat.node == 2 ? Step.stay() : Step.leave(1),
              List.of(),
              state,
              new Vocabulary(new Walk()));
      ledger.apply(Entry.newBuilder().setStepped(ledger.record(seat, turn)).build());
    }
  }

  /** As "from>to:bay". */
  private List<String> grant(IntFunction<IntStream> spareBays) {
    List<String> granted = new ArrayList<>();
    for (Granted grant : Traffic.grants(ledger, spareBays)) {
      ledger.apply(Entry.newBuilder().setGranted(grant).build());
      Seat seat = ledger.seats().get(grant.getSeat());
      granted.add(seat.node + ">" + ledger.destination(seat) + ":" + grant.getBay());
    }
    return granted;
  }

  @Test
  void movesThatShareNoJunctionGoAtOnceAndOthersWaitTheirTurn() {
    assertThat(grant(node -> IntStream.empty())).containsExactly("1>2:1", "3>4:1", "6>7:0");
    assertThat(grant(node -> IntStream.empty())).isEmpty();

    ledger.apply(
        Entry.newBuilder()
            .setMoved(Moved.newBuilder().setSeat(2).setNode(4).setEntryPort(0))
            .build());

    assertThat(grant(node -> IntStream.empty())).containsExactly("4>5:0");
  }

  @Test
  void aSparesBayIsNotGivenAway() {
    assertThat(grant(node -> node == 2 ? IntStream.of(1) : IntStream.empty())).contains("1>2:2");
  }
}
