package dispersion.clock;

import dispersion.Algorithms;
import dispersion.algorithm.Algorithm;
import dispersion.log.Replay;
import dispersion.sim.Outcome;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * One seeded run under a hostile network. Any message that a robot or the clock is about to send
 * may set off a fault, so crashes fall at every step, between two messages of one event too.
 */
public final class Storm {
  private static final List<Algorithm> ALGORITHMS = Algorithms.all();
  private static final List<String> FILTER_ENDINGS =
      List.of("", "clock", "tick", "command", "status", "+");
  private static final int MOST_FAULTS = 8;
  private static final int LONGEST_OUTAGE_MILLIS = 9_000;

  private final Random random;
  private final Scenario scenario;
  private final VirtualFleet fleet;
  private final Network network;
  private final ScriptedRobots scriptedRobots;
  private final boolean physical;
  private final double faultChance;

  /** All that was ever sent, to be sent again out of its time. */
  private final List<Map.Entry<String, byte[]>> past = new ArrayList<>();

  private int faultsLeft;
  private int spares;

  private Storm(long seed, boolean calm) {
    random = new Random(new SplittableRandom(seed).nextLong());
    scenario = scenario(seed);
    fleet = new VirtualFleet(scenario, random.nextLong());
    network = fleet.network;
    scriptedRobots = new ScriptedRobots(fleet);
    // A walk's result depends on its coins, so it keeps the seeded ones of simulated robots.
    physical = scenario.algorithm().rooted() && random.nextBoolean();
    faultChance = 0.02 * random.nextDouble();
    if (!calm) {
      faultsLeft = MOST_FAULTS;
      network.impairment =
          new Network.Impairment(
              0.15 * random.nextDouble(),
              0.3 * random.nextDouble(),
              1 + random.nextInt(40),
              1 + random.nextInt(8_000));
    }
  }

  /** Throws unless the run gives the result of one without faults. */
  public static void play(long seed, boolean calm) {
    try {
      new Storm(seed, calm).run();
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(
          "Seed %d fails; -Dseed=%d runs it alone. %s".formatted(seed, seed, e.getMessage()), e);
    }
  }

  private Scenario scenario(long seed) {
    int nodes = 2 + random.nextInt(4);
    TrackBuilder track = Track.builder();
    for (int node = 1; node < nodes; node++) {
      track.edge("n" + random.nextInt(node), "n" + node);
    }
    for (int extra = random.nextInt(4); extra > 0; extra--) {
      int from = random.nextInt(nodes);
      track.edge("n" + from, "n" + (from + 1 + random.nextInt(nodes - 1)) % nodes);
    }

    return Scenario.on(track.build().withShuffledPorts(seed))
        .algorithm(ALGORITHMS.get(random.nextInt(ALGORITHMS.size())))
        .robots(2 + random.nextInt(nodes - 1))
        .seed(seed);
  }

  private void run() {
    for (int robot = 0; robot < scenario.robots(); robot++) {
      if (physical) {
        scriptedRobots.put("r" + robot, scenario.root(), robot, random.nextInt(4) > 0);
      }
      boot("r" + robot);
    }
    startClock();

    Outcome outcome = fleet.finish();

    Outcome expected = scenario.simulate();
    if (!essentials(outcome).equals(essentials(expected))) {
      throw new AssertionError(
          "It gave %s, where a run without faults gives %s.".formatted(outcome, expected));
    }
    fleet.entries.forEach(new Replay(new RunState(scenario))::apply);
  }

  /** What neither faults nor real coins may change. */
  static List<Object> essentials(Outcome outcome) {
    return List.of(
        outcome.dispersed(),
        outcome.terminated(),
        outcome.rounds(),
        outcome.moves(),
        outcome.occupied());
  }

  private void startClock() {
    fleet.startClock();
    expose(
        fleet.station,
        () -> {
          fleet.killClock();
          network.after(outage(), this::startClock);
        });
  }

  private void boot(String name) {
    Network.Client bus = physical ? scriptedRobots.boot(name) : fleet.boot(name);
    expose(
        bus,
        () -> {
          bus.kill();
          // A physical spare is put down by an operator who reads the dead robot's place off the
          // log.
          boolean forGood = random.nextInt(3) == 0 && (!physical || wasSeatedDurably(name));
          network.after(outage(), forGood ? () -> replace(name) : () -> boot(name));
        });
  }

  private boolean wasSeatedDurably(String name) {
    return fleet.entries.stream()
        .limit(fleet.synced)
        .anyMatch(entry -> entry.getSeated().getName().equals(name));
  }

  private void replace(String dead) {
    String spare = "spare" + ++spares;
    if (!physical) {
      boot(spare);
    } else if (!fleet.station.isAlive()
        || fleet.runState.seats().stream().noneMatch(seat -> isLost(seat, dead))) {
      network.after(1_000, () -> replace(dead));
    } else {
      // From here on the operator's hands are the only fault, or they would have to chase the log.
      faultsLeft = 0;
      Seat seat =
          fleet.runState.seats().stream()
              .filter(each -> each.label().equals(dead))
              .findAny()
              .orElseThrow();
      network.after(
          10_000,
          () -> {
            scriptedRobots.remove(dead);
            scriptedRobots.put(spare, seat.node, seat.bay, random.nextBoolean());
            boot(spare);
          });
    }
  }

  private boolean isLost(Seat seat, String name) {
    return seat.label().equals(name)
        && (!seat.hasTerminated() || !seat.isParked() || fleet.runState.isOver())
        && fleet.clock.overview().seats().get(seat.number).presence() != Overview.Presence.PRESENT;
  }

  private void expose(Network.Client client, Runnable crash) {
    client.outgoing =
        (topic, payload) -> {
          past.add(Map.entry(topic, payload));
          if (faultsLeft > 0 && random.nextDouble() < faultChance) {
            faultsLeft--;
            switch (random.nextInt(6)) {
              case 0 -> client.dropConnection(outage());
              case 1 -> network.restartBroker(outage());
              case 2 -> network.after(outage(), this::replayOldMessages);
              case 3 -> client.deafen(FILTER_ENDINGS.get(random.nextInt(FILTER_ENDINGS.size())));
              default -> crash.run();
            }
          }
          return payload;
        };
  }

  /** Old messages come again, and garbage comes on their topics. */
  private void replayOldMessages() {
    for (int i = 0; i < 20; i++) {
      Map.Entry<String, byte[]> old = past.get(random.nextInt(past.size()));
      byte[] garbage = new byte[random.nextInt(i == 0 ? 10_000 : 30)];
      random.nextBytes(garbage);
      network.publish(old.getKey(), old.getValue());
      network.publish(old.getKey(), garbage);
    }
  }

  private int outage() {
    return random.nextInt(random.nextBoolean() ? 300 : LONGEST_OUTAGE_MILLIS);
  }
}
