package dispersion.benchmark;

import dispersion.algorithm.Decision;
import dispersion.algorithm.Inbox;
import dispersion.algorithm.Message;
import dispersion.algorithm.Step;
import dispersion.controller.RobotController;
import dispersion.sim.Outcome;
import dispersion.sim.Referee;
import dispersion.sim.Scenario;
import dispersion.sim.SeededCoin;
import dispersion.sim.SimulatedHardware;
import io.jbotsim.core.Clock;
import io.jbotsim.core.ClockManager;
import io.jbotsim.core.Node;
import io.jbotsim.core.Topology;
import java.util.ArrayList;
import java.util.List;

/**
 * The same controllers on JBotSim, used as its manual has it: a node for each robot, linked by
 * radio range, with its own messaging. It is headless, with no delay between ticks. One tick is one
 * subround, and a robot with nothing to do returns from its tick at once.
 */
public final class JBotSimRun {
  private static final double NODE_SPACING = 10;

  /** Ticks in the caller's thread, as fast as it can. JBotSim builds it by reflection. */
  public static final class FlatOutClock extends Clock {
    private boolean running;

    public FlatOutClock(ClockManager manager) {
      super(manager);
    }

    @Override
    public int getTimeUnit() {
      return 0;
    }

    @Override
    public void setTimeUnit(int delay) {}

    @Override
    public boolean isRunning() {
      return running;
    }

    @Override
    public void start() {}

    @Override
    public void pause() {
      running = false;
    }

    @Override
    public void resume() {
      running = true;
      while (running) {
        manager.onClock();
      }
    }
  }

  private final Topology topology = new Topology();
  private final List<Robot> robots = new ArrayList<>();
  private final Referee referee;
  private long round = 1;
  private int subround = 1;
  private boolean anyoneStepped;

  public JBotSimRun(Scenario scenario) {
    referee = new Referee(scenario);
    topology.setClockModel(FlatOutClock.class);
    topology.setCommunicationRange(NODE_SPACING / 2);
    topology.setSensingRange(0);
    // By default each move would break and mend the links of a whole group, one robot at a time.
    topology.setRefreshMode(Topology.RefreshMode.CLOCKBASED);
    for (int number = 0; number < scenario.robots(); number++) {
      robots.add(new Robot(scenario, number));
      topology.addNode(NODE_SPACING * scenario.start(number), 0, robots.get(number));
    }
  }

  public Outcome run() {
    topology.addClockListener(this::afterTick);
    topology.start();
    topology.pause();
    topology.resume();
    return referee.outcome();
  }

  private void afterTick() {
    subround++;
    if (!anyoneStepped) {
      robots.forEach(Robot::drive);
      round++;
      subround = 1;
      if (robots.stream().noneMatch(robot -> robot.last.decision().startsNextRound())) {
        topology.pause();
      }
    }
    anyoneStepped = false;
  }

  private final class Robot extends Node {
    private final int number;
    private final SimulatedHardware hardware;
    private final RobotController controller;
    private Step last = Step.stay();
    private Inbox heard = Inbox.EMPTY;

    Robot(Scenario scenario, int number) {
      this.number = number;
      hardware =
          new SimulatedHardware(
              scenario.track(),
              scenario.start(number),
              new SeededCoin(scenario.coinSeed(number), 0));
      controller = new RobotController(scenario.algorithm(), hardware);
    }

    @Override
    public void onMessage(io.jbotsim.core.Message message) {
      Message content = (Message) message.getContent();
      heard = heard.count(content) < Inbox.MANY ? heard.with(content, 1) : heard;
    }

    @Override
    public void onClock() {
      if (subround == 1
          ? last.decision().startsNextRound()
          : last.decision().continues(!heard.isEmpty())) {
        anyoneStepped = true;
        last = controller.step(heard);
        referee.stepped(number, round, subround, last.decision(), controller.stateBits());
        if (last.broadcast() != null) {
          sendAll(new io.jbotsim.core.Message(last.broadcast()));
        }
      }
      heard = Inbox.EMPTY;
    }

    void drive() {
      if (last.decision() == Decision.LEAVE) {
        controller.move(last);
        setLocation(NODE_SPACING * hardware.node(), 0);
        referee.moved(number, hardware.node());
      }
    }
  }
}
