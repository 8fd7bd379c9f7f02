package dispersion.sim;

import static java.util.Objects.requireNonNull;

import dispersion.RunFailedException;
import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Decision;
import dispersion.algorithm.Inbox;
import dispersion.algorithm.Message;
import dispersion.algorithm.Step;
import dispersion.controller.RobotController;
import dispersion.controller.Tally;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Scenario} in one thread, with no broker. It visits only nodes where a robot has
 * something to do, and steps only those robots, so a round costs what the travelling robots cost.
 */
public final class Engine {
  /** Only a broken algorithm talks for this long at one node. */
  public static final int MAX_SUBROUNDS = 1_000_000;

  private final Scenario scenario;
  private final Referee referee;
  private final List<Robot> robots = new ArrayList<>();

  /** The robots on each node, except those that have terminated. */
  private final Map<Integer, List<Robot>> crowds = new HashMap<>();

  /** The nodes where a robot starts the next round. */
  private Set<Integer> busy = new LinkedHashSet<>();

  private @Nullable Observer observer;
  private boolean rebuilding;
  private long round;

  /** Takes the scenario as it is, even one that {@link Scenario#checked} would refuse. */
  public Engine(Scenario scenario) {
    this.scenario = scenario;
    referee = new Referee(scenario);
    int count = scenario.robots();
    for (int number = 0; number < count; number++) {
      robots.add(new Robot(scenario, number));
    }
    place(robots);
  }

  /** Tells the observer of every step from now on. */
  public Engine observedBy(Observer observer) {
    this.observer = observer;
    return this;
  }

  /**
   * Rebuilds each controller from its packed state after every subround. A run that this changes
   * has a variable that its program forgets to remember.
   */
  public Engine rebuildingControllers() {
    rebuilding = true;
    return this;
  }

  /** Plays the remaining rounds. */
  public Outcome run() {
    while (!isOver()) {
      playRound();
    }
    return outcome();
  }

  /** Whether every robot has terminated or only listens. */
  public boolean isOver() {
    return busy.isEmpty();
  }

  /** Plays one round: the subrounds at each busy node, and then the moves. */
  public void playRound() {
    round++;
    Set<Integer> nodes = busy;
    busy = new LinkedHashSet<>();
    List<Robot> leaving = new ArrayList<>();
    for (int node : nodes) {
      List<Robot> crowd = requireNonNull(crowds.get(node));
      try {
        converse(crowd);
      } catch (AlgorithmException e) {
        throw new RunFailedException(
            "In round %d at node '%s': %s"
                .formatted(round, scenario.track().name(node), e.getMessage()),
            e);
      }
      disband(node, crowd, leaving);
    }
    leaving.forEach(this::move);
    place(leaving);
  }

  /** The rounds played so far. */
  public long round() {
    return round;
  }

  public Progress progress() {
    return Progress.of(round, robots.stream().map(robot -> robot.controller.standing()).toList());
  }

  /** The verdict on the run so far. */
  public Outcome outcome() {
    return referee.outcome();
  }

  /** Plays subrounds at one node until nobody there takes another. */
  private void converse(List<Robot> crowd) {
    Tally<Message> said = new Tally<>();
    boolean anyoneStepped = true;
    for (int subround = 1; anyoneStepped; subround++) {
      if (subround > MAX_SUBROUNDS) {
        throw new AlgorithmException("The round does not end: robots go on for ever.");
      }
      Delivery delivery = new Delivery(said);
      said = new Tally<>();
      anyoneStepped = false;
      for (Robot robot : crowd) {
        Inbox heard = delivery.inboxOf(robot.said);
        Decision last = robot.last.decision();
        robot.said = null;
        if (subround == 1 ? last.startsNextRound() : last.continues(!heard.isEmpty())) {
          step(robot, subround, delivery.said(), heard);
          anyoneStepped = true;
        }
        if (robot.said != null) {
          said.add(robot.said, 1);
        }
      }
    }
  }

  private void step(Robot robot, int subround, Tally<Message> said, Inbox heard) {
    List<Boolean> coins = observer == null ? null : new ArrayList<>();
    robot.coins = coins;
    Step step = robot.controller.step(heard);
    robot.last = step;
    robot.said = step.broadcast();
    referee.stepped(robot.number, round, subround, step.decision(), robot.controller.stateBits());
    if (observer != null && coins != null) {
      observer.stepped(
          new Observer.Subround(
              robot.number,
              round,
              subround,
              robot.hardware.node(),
              robot.hardware.entryPort(),
              said,
              heard,
              coins,
              step,
              robot.controller.pack()));
    }
    if (rebuilding) {
      robot.controller =
          new RobotController(scenario.algorithm(), robot.hardware, robot.controller.pack());
    }
  }

  /** Ends a node's round: takes out those who leave or have terminated. */
  private void disband(int node, List<Robot> crowd, List<Robot> leaving) {
    List<Robot> remaining = new ArrayList<>();
    for (Robot robot : crowd) {
      switch (robot.last.decision()) {
        case LEAVE -> leaving.add(robot);
        case STAY -> {
          remaining.add(robot);
          busy.add(node);
        }
        case LISTEN, GO_ON -> remaining.add(robot);
        case TERMINATE -> {}
      }
    }
    crowds.put(node, remaining);
  }

  private void move(Robot robot) {
    robot.controller.move(robot.last);
    referee.moved(robot.number, robot.hardware.node());
    if (observer != null) {
      observer.moved(robot.number, robot.hardware.node(), robot.hardware.entryPort().orElseThrow());
    }
  }

  /** Adds robots to the crowds of their nodes. A group shares one look-up. */
  private void place(List<Robot> arrivals) {
    int node = -1;
    List<Robot> crowd = List.of();
    for (Robot robot : arrivals) {
      if (robot.hardware.node() != node) {
        node = robot.hardware.node();
        crowd = crowds.computeIfAbsent(node, unused -> new ArrayList<>());
        busy.add(node);
      }
      crowd.add(robot);
    }
  }
}
