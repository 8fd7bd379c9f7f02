package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.driver.Driver;
import dispersion.driver.DriverBody;
import dispersion.driver.Position;
import dispersion.format.Tracks;
import dispersion.sim.Outcome;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Robots with drivers of their own, under the real clock and link, in virtual time. */
class SelfParkingTest {
  private static final Scenario SCENARIO =
      Scenario.on(Tracks.open("random:7:11:3")).robots(6).seed(1);
  private static final Track TRACK = SCENARIO.track();
  private static final List<String> OWN = List.of("r0", "r1", "r2", "r3");

  /** A truthful robot, unless a test makes it say something else. */
  private static final class Rover implements Driver {
    int node;
    int moves;
    OptionalInt entryPort = OptionalInt.empty();
    UnaryOperator<Position> says = position -> position;
    boolean silent;
    int percent = -1;

    Position position() {
      return says.apply(new Position(TRACK.name(node), TRACK.degree(node), entryPort));
    }

    @Override
    public Report report() {
      if (percent >= 0) {
        return new Moving(OptionalInt.of(percent));
      }
      return silent ? new Unknown("its driver does not answer") : new Parked(position());
    }

    @Override
    public Position move(Order order) {
      if (order.from().equals(TRACK.name(node))) {
        entryPort = OptionalInt.of(TRACK.entryPort(node, order.port()));
        node = TRACK.neighbour(node, order.port());
        moves++;
      }
      return position();
    }

    @Override
    public void setHeld(boolean held) {}

    @Override
    public CompletableFuture<Void> failure() {
      return new CompletableFuture<>();
    }

    @Override
    public void close() {}
  }

  private final Map<String, Rover> rovers = new LinkedHashMap<>();

  /** The two junctions of each robot that is on an edge. */
  private final Map<String, Set<Integer>> taken = new HashMap<>();

  private VirtualFleet fleet;
  private int moveMillis = 2_000;

  private void start(int seed) {
    fleet = new VirtualFleet(SCENARIO, seed);
    OWN.forEach(this::boot);
    List.of("r4", "r5").forEach(fleet::boot);
    fleet.startClock();
  }

  private Rover rover(String name) {
    return rovers.computeIfAbsent(name, unused -> new Rover());
  }

  private void boot(String name) {
    fleet.boot(
        name, new DriverBody(rover(name), notice -> {}), bus -> drive -> setOff(name, drive));
  }

  /** The robot arrives even if its bridge has died meanwhile. */
  private void setOff(String name, Runnable drive) {
    Seat seat =
        fleet.runState.seats().stream()
            .filter(each -> each.label().equals(name))
            .findAny()
            .orElseThrow();
    if (fleet.runState.isMoving(seat) && rover(name).node == seat.node) {
      Set<Integer> junctions = Set.copyOf(List.of(seat.node, fleet.runState.destination(seat)));
      assertThat(taken.values()).allMatch(other -> Collections.disjoint(other, junctions));
      taken.put(name, junctions);
    }
    fleet.network.after(
        moveMillis,
        () -> {
          taken.remove(name);
          rover(name).percent = -1;
          drive.run();
        });
  }

  private void assertFinishesRight() {
    Outcome expected = SCENARIO.simulate();
    Outcome outcome = fleet.finish();
    assertThat(outcome.dispersed()).isTrue();
    assertThat(List.of(outcome.rounds(), outcome.moves(), outcome.occupied()))
        .isEqualTo(List.of(expected.rounds(), expected.moves(), expected.occupied()));
    for (Seat seat : fleet.runState.seats()) {
      if (seat.isSelfParking()) {
        assertThat(rover(seat.label()).node).isEqualTo(seat.node);
      }
    }
  }

  private String firstToDrive() {
    fleet.network.runUntil(() -> !taken.isEmpty());
    return taken.keySet().iterator().next();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
  void eachMoveHasBothJunctionsToItselfOnABadNetwork(int seed) {
    start(seed);
    fleet.network.impairment = new Network.Impairment(0.1, 0.1, 40, 1_500);

    assertFinishesRight();
    assertThat(fleet.runState.seats()).filteredOn(Seat::isSelfParking).hasSize(OWN.size());
  }

  @Test
  void aRobotThatArrivesWhileItsBridgeAndTheStationAreDownDoesNotMoveAgain() {
    start(1);
    String name = firstToDrive();
    fleet.robots.get(name).kill();
    fleet.killClock();
    fleet.network.runFor(2L * moveMillis);
    rover(name).entryPort = OptionalInt.empty();

    boot(name);
    fleet.startClock();
    long round = fleet.runState.round();
    fleet.runToRound((int) round + 1);

    assertThat(rover(name).moves).isOne();
    assertFinishesRight();
  }

  @Test
  void theRunWaitsWhileADriverIsSilent() {
    start(1);
    fleet.runToRound(3);
    rovers.values().forEach(rover -> rover.silent = true);
    fleet.network.runFor(20_000);
    long round = fleet.runState.round();
    fleet.network.runFor(60_000);

    assertThat(fleet.runState.round()).isEqualTo(round);
    assertThat(fleet.notices)
        .anyMatch(
            notice -> notice.contains("does not say where it is: its driver does not answer"));
    rovers.values().forEach(rover -> rover.silent = false);
    assertFinishesRight();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "kitchen; 0; 0; 'kitchen', which is not on this track",
        "; 1; 0; to which it gives the degree",
        "; 0; 1; but it is at port"
      },
      quoteCharacter = '"')
  void aWrongArrivalFailsTheRunByName(String name, int morePorts, int laterEntry, String words) {
    start(1);
    rover(firstToDrive()).says =
        truth ->
            new Position(
                name == null ? truth.junction() : name,
                truth.degree() + morePorts,
                OptionalInt.of((truth.entryPort().orElse(0) + laterEntry) % truth.degree()));

    assertThatThrownBy(fleet::finish).hasMessageContainingAll(words, "--ports");
  }

  @Test
  void aRobotAtAnotherJunctionGetsNoSeatUntilItIsAtTheStart() {
    rover("r0").node = 1;
    start(1);
    fleet.network.runFor(10_000);

    assertThat(fleet.notices).contains("Robot 'r0' says that it is at '1'. It is needed at '0'.");
    rover("r0").node = 0;
    assertFinishesRight();
  }

  @Test
  void aLongMoveDoesNotTimeOutWhileItsRobotGetsOn() {
    moveMillis = 1_500_000;
    start(1);
    Rover slow = rover(firstToDrive());
    moveMillis = 100;
    for (int percent = 1; percent < 100; percent++) {
      slow.percent = percent;
      fleet.network.runFor(15_000);
    }

    assertFinishesRight();
  }
}
