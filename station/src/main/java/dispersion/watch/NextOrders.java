package dispersion.watch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.Algorithms;
import dispersion.BadInputException;
import dispersion.floor.Capacity;
import dispersion.floor.Floor;
import dispersion.sim.Scenario;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Hands the page's orders for after a run to the thread that carries them out. */
public final class NextOrders {
  /** An order to drive home, and with a scenario to make that run afterwards. */
  public record Order(Optional<Scenario> run) {}

  private enum State {
    BUSY,
    /** The run is over, and all robots are simulated or at home. */
    IDLE,
    /** The run is over, and there are robots that can drive home. */
    IDLE_AWAY_FROM_HOME
  }

  private final Scenario last;
  private final @Nullable Floor floor;
  private State state = State.BUSY;
  private List<String> algorithms = List.of();
  private @Nullable Order given;

  NextOrders(Scenario last, @Nullable Floor floor) {
    this.last = last;
    this.floor = floor;
  }

  /** Lets the page give an order, and waits for it. */
  public synchronized Order await(boolean isAwayFromHome) throws InterruptedException {
    algorithms = Algorithms.all().stream().map(algorithm -> algorithm.name()).distinct().toList();
    state = isAwayFromHome ? State.IDLE_AWAY_FROM_HOME : State.IDLE;
    given = null;
    while (given == null) {
      wait();
    }
    return given;
  }

  synchronized void describe(ObjectNode json) {
    if (state != State.BUSY) {
      ObjectNode next =
          json.putObject("next").put("mayDriveHome", state == State.IDLE_AWAY_FROM_HOME);
      algorithms.forEach(next.putArray("algorithms")::add);
    }
  }

  synchronized void driveHome() {
    if (state == State.IDLE) {
      throw new BadInputException("There is no robot that could drive home.");
    }
    give(new Order(Optional.empty()));
  }

  /** What the order leaves out is the last run's algorithm, and the next seed. */
  void runAgain(JsonNode order) {
    requireIdle();
    String algorithm = order.path("algorithm").asText(last.algorithm().name());
    Scenario next = last.algorithm(Algorithms.named(algorithm)).seed(seed(order)).checked();
    if (floor != null) {
      Capacity.require(floor, next);
    }
    give(new Order(Optional.of(next)));
  }

  private long seed(JsonNode order) {
    String seed =
        order.path("seed").isContainerNode() ? "?" : order.path("seed").asText("").strip();
    try {
      return seed.isEmpty() ? last.seed() + 1 : Long.parseLong(seed);
    } catch (NumberFormatException e) {
      throw new BadInputException("The seed takes a whole number of at most 18 digits.", e);
    }
  }

  private synchronized void give(Order order) {
    requireIdle();
    state = State.BUSY;
    given = order;
    notifyAll();
  }

  private synchronized void requireIdle() {
    if (state == State.BUSY) {
      throw new BadInputException("The robots are still at work. Wait until they are done.");
    }
  }
}
