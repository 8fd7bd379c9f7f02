package dispersion.sim;

import static java.util.Objects.requireNonNull;

import dispersion.RunFailedException;
import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Decision;
import dispersion.algorithm.Inbox;
import dispersion.algorithm.Message;
import dispersion.algorithm.Standing;
import dispersion.controller.ProgramFailure;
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

  /** At the node that is playing its round, the robots that may take another subround. */
  private final Robot[] attending;

  private final CrowdCounter crowdCounter;
  private final int maxDegree;
  private int largestState;
  private @Nullable Observer observer;
  private boolean rebuilding;
  private long round;

  /** Takes the scenario as it is, even one that {@link Scenario#checked} would refuse. */
  public Engine(Scenario scenario) {
    this(scenario, new CoinScript(List.of()));
  }

  Engine(Scenario scenario, CoinScript script) {
    this.scenario = scenario;
    referee = new Referee(scenario);
    int count = scenario.robots();
    for (int number = 0; number < count; number++) {
      try {
        robots.add(new Robot(scenario, number, script));
      } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError e) {
        throw new RunFailedException(
            "The robots cannot be made. " + ProgramFailure.outsideStep(e).getMessage(), e);
      }
    }
    attending = new Robot[count];
    crowdCounter = new CrowdCounter(scenario);
    maxDegree = scenario.track().maxDegree();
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

  /**
   * Plays the remaining rounds, however many they are.
   *
   * @throws RunFailedException if a program throws, or breaks a rule of the model
   */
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
      playSubrounds(node, crowd);
      applyDecisions(node, crowd, leaving);
    }
    leaving.forEach(robot -> crowdCounter.leave(robot.hardware.node()));
    leaving.forEach(this::move);
    place(leaving);
  }

  /** The rounds played so far. */
  public long round() {
    return round;
  }

  /** How far the run has come, as the robots see it. */
  public Progress progress() {
    return Progress.of(round, robots.stream().map(Engine::standing).toList());
  }

  private static Standing standing(Robot robot) {
    try {
      return robot.controller.standing();
    } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError e) {
      throw ProgramFailure.outsideStep(e);
    }
  }

  /** The verdict on the run so far. */
  public Outcome outcome() {
    return referee.outcome();
  }

  /**
   * The most robots that have stood on one node between two rounds, settled ones too. If all robots
   * start on one node, that node does not count.
   */
  public int largestCrowd() {
    return crowdCounter.largest();
  }

  /** Plays subrounds at one node until nobody there takes another. */
  private void playSubrounds(int node, List<Robot> crowd) {
    int count = 0;
    for (Robot robot : crowd) {
      robot.said = SubroundInboxes.SILENT;
      attending[count++] = robot;
    }
    Tally<Message> said = new Tally<>();
    boolean anyoneStepped = true;
    for (int subround = 1; anyoneStepped; subround++) {
      if (subround > MAX_SUBROUNDS) {
        throw new RunFailedException(
            "In round %d at node '%s': The round does not end: robots go on for ever."
                .formatted(round, scenario.track().name(node)));
      }
      SubroundInboxes inboxes = new SubroundInboxes(said);
      said = new Tally<>();
      anyoneStepped = false;
      int kept = 0;
      for (int i = 0; i < count; i++) {
        Robot robot = attending[i];
        Inbox heard = inboxes.inboxOf(robot.said);
        Decision last = robot.last.decision();
        robot.said = SubroundInboxes.SILENT;
        if (subround == 1 ? last.startsNextRound() : last.continues(!heard.isEmpty())) {
          step(robot, subround, inboxes.said(), heard, said);
          anyoneStepped = true;
        }
        if (robot.last.decision().continues(true)) {
          if (kept < i) {
            attending[kept] = robot;
          }
          kept++;
        }
      }
      count = kept;
    }
  }

  private void step(
      Robot robot, int subround, Tally<Message> saidBefore, Inbox heard, Tally<Message> said) {
    try {
      if (observer != null) {
        robot.coins = new ArrayList<>();
      }
      robot.last = robot.controller.step(heard);
      if (robot.controller.stateBitsAtMost(maxDegree) > largestState) {
        largestState = Math.max(largestState, robot.controller.stateBits());
      }
      Message broadcast = robot.last.broadcast();
      if (broadcast != null) {
        robot.said = said.addOnce(broadcast);
      }
    } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError e) {
      throw stopped(robot, subround, e);
    }
    referee.stepped(robot.number, round, subround, robot.last.decision(), largestState);
    if (observer != null) {
      tell(observer, robot, subround, saidBefore, heard);
    }
    if (rebuilding) {
      rebuild(robot, subround);
    }
  }

  private void rebuild(Robot robot, int subround) {
    try {
      robot.controller =
          new RobotController(scenario.algorithm(), robot.hardware, robot.controller.pack());
    } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError e) {
      throw stopped(robot, subround, e);
    }
  }

  private void tell(
      Observer observer, Robot robot, int subround, Tally<Message> saidBefore, Inbox heard) {
    try {
      observer.stepped(
          new Observer.Subround(
              robot.number,
              round,
              subround,
              robot.hardware.node(),
              robot.hardware.entryPort(),
              saidBefore,
              heard,
              requireNonNull(robot.coins),
              robot.last,
              robot.controller.pack()));
    } catch (AlgorithmException e) {
      // A state or a message that no log can hold. Anything else is the observer's own.
      throw stopped(robot, subround, e);
    }
  }

  private RunFailedException stopped(Robot robot, int subround, Throwable thrown) {
    return new RunFailedException(
        "Robot '%s' at '%s' stopped in round %d. %s"
            .formatted(
                robot.name(),
                scenario.track().name(robot.hardware.node()),
                round,
                ProgramFailure.in(subround, thrown).getMessage()),
        thrown);
  }

  /** Ends a node's round: takes out those who leave or have terminated. */
  private void applyDecisions(int node, List<Robot> crowd, List<Robot> leaving) {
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
    crowdCounter.enter(robot.hardware.node());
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
