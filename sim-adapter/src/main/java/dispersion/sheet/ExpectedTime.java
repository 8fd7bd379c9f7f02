package dispersion.sheet;

import dispersion.algorithm.Decision;
import dispersion.algorithm.Memory;
import dispersion.floor.Floor;
import dispersion.proto.Trip;
import dispersion.proto.Waypoint;
import dispersion.sim.Engine;
import dispersion.sim.Observer;
import dispersion.sim.RoundLimit;
import dispersion.sim.Scenario;
import dispersion.traffic.Layout;
import dispersion.traffic.Router;
import dispersion.traffic.Traffic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Estimates how long robots drive in a run. The engine gives each round's moves, the station's own
 * router and traffic control order them, and {@link LegTimer} stands in for the robots.
 */
public final class ExpectedTime {
  /** No class waits for longer, so the estimate stops here. */
  public static final Duration LONGEST = Duration.ofHours(4);

  private static final int NO_BAY = -1;

  private static final class Robot {
    final int number;
    final LegTimer timer;
    int node;
    int bay;
    boolean isSettled;
    boolean isDriving;

    /** Of its move in this round, until it has arrived. */
    int port = Memory.NO_PORT;

    int nextBay = NO_BAY;

    Robot(int number, int node, int bay, LegTimer timer) {
      this.number = number;
      this.node = node;
      this.bay = bay;
      this.timer = timer;
    }

    boolean isMover() {
      return port != Memory.NO_PORT;
    }
  }

  /** A robot will come to its next waypoint. */
  private record Arrival(double seconds, int robot) {}

  private final Floor floor;
  private final Scenario scenario;
  private final List<Robot> robots = new ArrayList<>();
  private final Traffic traffic = new Traffic();
  private final Router router;
  private final Queue<Arrival> arrivals =
      new PriorityQueue<>(
          Comparator.comparingDouble(Arrival::seconds).thenComparingInt(Arrival::robot));
  private double seconds;

  private ExpectedTime(Floor floor, Scenario scenario) {
    this.floor = floor;
    this.scenario = scenario;
    Layout layout = Layout.of(floor);
    router = new Router(layout, traffic, this::book);
    int[] crowds = new int[floor.track().nodeCount()];
    for (int number = 0; number < scenario.robots(); number++) {
      int node = scenario.start(number);
      int bay = crowds[node]++;
      robots.add(new Robot(number, node, bay, new LegTimer(floor, layout.tokens(), node, bay)));
    }
  }

  /** For a run that the floor holds. Empty if it takes more than {@link #LONGEST}. */
  public static Optional<Duration> of(Floor floor, Scenario scenario) {
    return byRound(floor, scenario).map(times -> times.get(times.size() - 1));
  }

  /** The time from the start to the beginning of each round, and last to the end of the run. */
  public static Optional<List<Duration>> byRound(Floor floor, Scenario scenario) {
    return new ExpectedTime(floor, scenario).run();
  }

  private Optional<List<Duration>> run() {
    Engine engine = new Engine(scenario).observedBy(this::note);
    long mostRounds = RoundLimit.usualFor(scenario.track()).rounds();
    List<Duration> times = new ArrayList<>();
    while (!engine.isOver()) {
      times.add(Duration.ofSeconds(Math.round(seconds)));
      engine.playRound();
      if (times.size() > mostRounds || !driveRound()) {
        return Optional.empty();
      }
    }
    robots.forEach(robot -> router.park(robot.number));
    while (!traffic.isIdle() && advance()) {
      // The run ends with every robot in its bay.
    }
    times.add(Duration.ofSeconds(Math.round(seconds)));
    return Optional.of(times);
  }

  private void note(Observer.Subround subround) {
    Robot robot = robots.get(subround.robot());
    robot.isSettled = subround.state().standing(scenario.algorithm()).settled();
    if (subround.step().decision() == Decision.LEAVE) {
      robot.port = subround.step().port();
    }
  }

  private boolean driveRound() {
    bookMoves();
    Set<Integer> busy = movers().map(robot -> robot.node).collect(Collectors.toSet());
    for (Robot robot : robots) {
      if (robot.isSettled && !busy.contains(robot.node)) {
        router.park(robot.number);
      }
    }
    while (movers().findAny().isPresent()) {
      if (seconds > LONGEST.toSeconds() || !advance()) {
        return false;
      }
    }
    return true;
  }

  private Stream<Robot> movers() {
    return robots.stream().filter(Robot::isMover);
  }

  private void bookMoves() {
    router.move(
        movers()
            .filter(robot -> robot.nextBay == NO_BAY)
            .map(
                robot -> new Router.Request(robot.number, robot.node, robot.bay, robot.port, false))
            .toList(),
        this::freeBay);
  }

  private void book(int robot, Trip trip) {
    traffic.add(robot, trip);
    if (trip.getIsMove()) {
      robots.get(robot).nextBay = trip.getBay();
    }
  }

  private OptionalInt freeBay(int node) {
    BitSet taken = new BitSet();
    for (Robot robot : robots) {
      if (robot.node == node) {
        taken.set(robot.bay);
      } else if (robot.nextBay != NO_BAY && destination(robot) == node) {
        taken.set(robot.nextBay);
      }
    }
    int bay = taken.nextClearBit(0);
    return bay < floor.junctions().get(node).bays() ? OptionalInt.of(bay) : OptionalInt.empty();
  }

  private int destination(Robot robot) {
    return floor.track().neighbour(robot.node, robot.port);
  }

  /** Goes on to the next arrival at a waypoint. Returns whether any robot could drive. */
  private boolean advance() {
    traffic.underWay().stream()
        .map(robots::get)
        .filter(robot -> !robot.isDriving)
        .forEach(this::setOff);
    Arrival next = arrivals.poll();
    if (next == null) {
      return false;
    }
    seconds = next.seconds();
    Robot robot = robots.get(next.robot());
    Traffic.Order order = traffic.order(robot.number).orElseThrow();
    robot.isDriving = false;
    traffic.reach(robot.number, order.reached() + 1);
    boolean isAtEnd = order.reached() + 2 == order.trip().getLegsCount();
    if (isAtEnd && order.trip().getIsMove()) {
      robot.node = destination(robot);
      robot.bay = robot.nextBay;
      robot.port = Memory.NO_PORT;
      robot.nextBay = NO_BAY;
    }
    if (isAtEnd) {
      bookMoves();
    }
    return true;
  }

  private void setOff(Robot robot) {
    Traffic.Order order = traffic.order(robot.number).orElseThrow();
    if (order.mayDrive()) {
      Waypoint next = order.trip().getLegs(order.reached() + 1).getTo();
      arrivals.add(new Arrival(seconds + robot.timer.secondsTo(next), robot.number));
      robot.isDriving = true;
    }
  }
}
