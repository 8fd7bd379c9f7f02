package dispersion.clock;

import dispersion.bench.Bench;
import dispersion.link.Body;
import dispersion.link.RobotLink;
import dispersion.link.Topics;
import dispersion.proto.Entry;
import dispersion.sim.Outcome;
import dispersion.sim.Scenario;
import dispersion.sim.SimulatedBody;
import dispersion.track.Tokens;
import dispersion.track.Track;
import dispersion.traffic.Layout;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The real clock and real robot links on a {@link Network}. Either can be killed and started. */
final class VirtualFleet {
  static final Topics TOPICS = new Topics("test");

  final Scenario scenario;
  final Random random;
  final Network network;
  final Map<String, Network.Client> robots = new LinkedHashMap<>();
  OperatorGate gate = new OperatorGate();
  final List<String> notices = new ArrayList<>();
  final Map<String, String> refusals = new HashMap<>();
  final Map<String, String> advice = new HashMap<>();
  final List<String> toldOfTheEnd = new ArrayList<>();

  /** The journal, and how much of it would survive a power cut. */
  final List<Entry> entries = new ArrayList<>();

  int synced;

  Duration timeout = Duration.ofMinutes(10);
  Layout layout;
  Network.Client station;
  RunState runState;
  RoundClock clock;

  VirtualFleet(Scenario scenario, long seed) {
    this.scenario = scenario;
    random = new Random(seed);
    network = new Network(random);
    layout = Layout.withoutSheet(scenario.track());
    gate.play();
  }

  /** Makes the bench's time pass with the network's, and gives the clock its floor's sheet. */
  VirtualFleet on(Bench bench) {
    layout = Layout.of(bench.floor());
    advance(bench);
    return this;
  }

  private void advance(Bench bench) {
    bench.advance();
    network.after(Bench.SLICE_MILLIS, () -> advance(bench));
  }

  /** Boots the robots r0, r1 and so on, and starts the clock. */
  VirtualFleet start() {
    IntStream.range(0, scenario.robots()).forEach(number -> boot("r" + number));
    startClock();
    return this;
  }

  Network.Client boot(String name) {
    Track track = scenario.track();
    return boot(name, new SimulatedBody(track, new Tokens(track), track.fingerprint()));
  }

  Network.Client boot(String name, Body body) {
    return boot(name, body, bus -> bus);
  }

  Network.Client boot(String name, Body body, Function<Network.Client, Executor> motion) {
    Network.Client bus =
        network.connect(id -> network.publish(TOPICS.status(name), RobotLink.lastWill(id)));
    RobotLink.Listener listener =
        new RobotLink.Listener() {
          @Override
          public void refused(String reason) {
            refusals.put(name, reason);
          }

          @Override
          public void unanswered(String words) {
            advice.put(name, words);
          }

          @Override
          public void ended(boolean done, String reason) {
            toldOfTheEnd.add(name);
          }
        };
    RobotLink.Identity identity =
        new RobotLink.Identity(
            TOPICS, name, any -> true, random::nextLong, named -> scenario.algorithm());
    new RobotLink(bus, identity, body, motion.apply(bus), listener).start(() -> {});
    robots.put(name, bus);
    return bus;
  }

  /** Starts a clock from the journal as it stands. */
  void startClock() {
    runState = new RunState(scenario);
    entries.forEach(runState::apply);
    Network.Client bus = network.connect(id -> {});
    station = bus;
    // A clock that is killed in the middle of a step writes nothing more.
    Journal journal =
        new Journal() {
          @Override
          public void append(Entry entry) {
            if (bus.isAlive()) {
              entries.add(entry);
            }
          }

          @Override
          public void sync() {
            synced = bus.isAlive() ? entries.size() : synced;
          }
        };
    RoundClock.Settings settings =
        new RoundClock.Settings(TOPICS, 1, random.nextLong() | 1, List.of(), timeout, layout);
    clock = new RoundClock(station, settings, runState, journal, gate, notices::add);
    clock.start();
  }

  /** A power cut: of the entries that were not synced, some first few survive. */
  void killClock() {
    station.kill();
    entries.subList(synced + random.nextInt(entries.size() - synced + 1), entries.size()).clear();
  }

  void runToRound(int round) {
    network.runUntil(() -> runState.round() >= round);
  }

  /** Returns the outcome, or throws what the run failed with. */
  Outcome finish() {
    network.runUntil(() -> station.isAlive() && clock.result().isDone());
    try {
      return clock.result().join();
    } catch (CompletionException e) {
      throw (RuntimeException) e.getCause();
    }
  }

  /** The name of a robot on that node. */
  String robotAt(String node) {
    return runState.crowd(scenario.track().node(node)).iterator().next().name;
  }
}
