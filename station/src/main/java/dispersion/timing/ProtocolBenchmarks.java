package dispersion.timing;

import dispersion.RunFailedException;
import dispersion.clock.Journal;
import dispersion.clock.OperatorGate;
import dispersion.clock.RunState;
import dispersion.fleet.MqttRun;
import dispersion.fleet.RobotHost;
import dispersion.format.Tracks;
import dispersion.link.RobotLink;
import dispersion.link.Topics;
import dispersion.log.Recorder;
import dispersion.mqtt.Endpoint;
import dispersion.mqtt.Futures;
import dispersion.proto.Entry;
import dispersion.sim.Engine;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import dispersion.traffic.Layout;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Each comparison takes turns between its two sides, and reports the median of each. */
public final class ProtocolBenchmarks {
  private static final int MOST_TURNS = 5;
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  /** The clique that both fleets search in the rounds that are timed. */
  private static final int CLIQUE = 19;

  private static final int LATE_ROUNDS = 500;

  /** Two times of one step, measured in one run. */
  public record Comparison(double millis, double baseMillis) {
    public double ratio() {
      return millis / baseMillis;
    }
  }

  private interface Side {
    double millis() throws InterruptedException;
  }

  private final Endpoint broker;
  private final Topics topics;
  private final int turns;
  private final Duration window;

  /** {@code length} is how long each side of a comparison of subrounds is measured in all. */
  public ProtocolBenchmarks(Endpoint broker, Topics topics, Duration length) {
    this.broker = broker;
    this.topics = topics;
    turns = (int) Math.max(1, Math.min(MOST_TURNS, length.toSeconds()));
    window = length.dividedBy(turns);
  }

  /** A subround in which so many robots, each on its own connection, speak; beside a bare loop. */
  public Comparison subround(int clients) throws InterruptedException {
    return compare(
        () -> chatter(clients),
        () -> {
          try (BareLoop loop = new BareLoop()) {
            return loop.millisPerStep(broker, topics, clients, window);
          }
        });
  }

  /** A round of stage 3 of {@code dfs}, in a large fleet beside a small one. */
  public Comparison lateRound(int robots, int baseRobots) throws InterruptedException {
    Late large = new Late(robots);
    Late small = new Late(baseRobots);
    return compare(large::millisPerRound, small::millisPerRound);
  }

  private Comparison compare(Side side, Side base) throws InterruptedException {
    double[] sides = new double[turns];
    double[] bases = new double[turns];
    for (int turn = 0; turn < turns; turn++) {
      sides[turn] = side.millis();
      bases[turn] = base.millis();
    }
    Arrays.sort(sides);
    Arrays.sort(bases);
    return new Comparison(sides[turns / 2], bases[turns / 2]);
  }

  private double chatter(int robots) throws InterruptedException {
    RunState runState =
        new RunState(
            Scenario.on(Tracks.open("path:1")).algorithm(new BroadcastLoad()).robots(robots));
    Stopwatch watch = new Stopwatch(window);
    try (MqttRun run =
        start(
            runState,
            robots,
            entry -> {
              if (entry.hasStepped() && entry.getStepped().getSeat() == 0) {
                watch.lap();
              }
            })) {
      Futures.await(CompletableFuture.anyOf(watch.millisPerLap(), run.end()));
      run.stop();
      return watch.millisPerLap().join();
    }
  }

  private MqttRun start(RunState runState, int connections, Journal journal)
      throws InterruptedException {
    Scenario scenario = runState.scenario();
    List<RobotHost.HostedRobot> hostedRobots =
        RobotHost.simulated(
            scenario.track(),
            MqttRun.hostedNames(scenario.robots()),
            name -> new RobotLink.Listener() {});
    MqttRun run =
        new MqttRun(
            new MqttRun.BrokerSettings(broker, topics, TIMEOUT, connections),
            scenario.algorithm(),
            hostedRobots);
    try {
      run.awaitConnected();
    } catch (RunFailedException | InterruptedException e) {
      run.close();
      throw e;
    }
    run.start(
        1,
        runState,
        Layout.withoutSheet(runState.scenario().track()),
        journal,
        new OperatorGate(),
        notice -> {});
    return run;
  }

  /**
   * The last rounds of a run on a path that ends in a clique. The engine plays the earlier ones.
   */
  private final class Late {
    private final Scenario scenario;
    private final List<Entry> earlier = new ArrayList<>();

    Late(int robots) {
      TrackBuilder track = Track.builder();
      int gate = robots - CLIQUE - 1;
      IntStream.range(0, gate).forEach(node -> track.edge("n" + node, "n" + (node + 1)));
      for (int a = gate; a < gate + CLIQUE; a++) {
        for (int b = a + 1; b < gate + CLIQUE; b++) {
          track.edge("n" + a, "n" + b);
        }
      }
      scenario = Scenario.on(track.edge("n" + gate, "last").build());
      long rounds = scenario.simulate().rounds();
      Engine engine =
          new Engine(scenario).observedBy(new Recorder(scenario.algorithm(), earlier::add));
      while (engine.round() < rounds - LATE_ROUNDS) {
        engine.playRound();
      }
    }

    double millisPerRound() throws InterruptedException {
      RunState runState = new RunState(scenario);
      earlier.forEach(runState::apply);
      // In stage 3 one robot travels, so each move ends a round.
      List<Long> moves = new ArrayList<>();
      try (MqttRun run =
          start(
              runState,
              RobotHost.DEFAULT_CONNECTIONS,
              entry -> {
                if (entry.hasMoved()) {
                  moves.add(System.nanoTime());
                }
              })) {
        run.await(() -> {});
        return (moves.get(moves.size() - 1) - moves.get(0)) / 1e6 / (moves.size() - 1);
      }
    }
  }
}
