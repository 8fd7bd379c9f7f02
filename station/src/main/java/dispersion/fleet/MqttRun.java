package dispersion.fleet;

import dispersion.clock.Journal;
import dispersion.clock.Ledger;
import dispersion.clock.RoundClock;
import dispersion.link.Topics;
import dispersion.mqtt.Endpoint;
import dispersion.mqtt.Futures;
import dispersion.mqtt.MqttBus;
import dispersion.sim.Outcome;
import dispersion.sim.Progress;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One run over MQTT: the clock on its connection, and the station's own robots on theirs. */
public final class MqttRun implements AutoCloseable {
  private static final Duration GLANCE = Duration.ofMillis(100);

  private final Ledger ledger;
  private final MqttBus bus;
  private final Crew crew;
  private final RoundClock clock;

  /**
   * Where a run takes place.
   *
   * @param timeout how long it may make no progress before it fails
   * @param connections how many the station's own robots share
   */
  public record Venue(Endpoint broker, Topics topics, Duration timeout, int connections) {}

  /** Begins to connect. The first seats go to {@code hands}, and the rest to robots that join. */
  public MqttRun(
      Venue venue,
      long run,
      Ledger ledger,
      List<Crew.Hand> hands,
      Journal journal,
      Consumer<String> notices) {
    this.ledger = ledger;
    long id = new SecureRandom().nextLong() | 1;
    List<String> names = hands.stream().map(Crew.Hand::name).toList();
    bus = new MqttBus(venue.broker(), "clock", null);
    crew =
        new Crew(venue.broker(), venue.topics(), hands, venue.connections(), heard -> heard == id);
    clock =
        new RoundClock(
            bus,
            new RoundClock.Settings(venue.topics(), run, id, names, venue.timeout()),
            ledger,
            journal,
            notices);
  }

  /** The names of the station's own robots. */
  public static List<String> hostedNames(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(number -> "sim-" + number).toList();
  }

  /** Plays the run to its end, and reports progress ten times a second. */
  public Outcome play(Consumer<Progress> onlooker) throws InterruptedException {
    bus.awaitConnected(Crew.PATIENCE);
    crew.awaitListening();
    bus.execute(clock::start);
    CompletableFuture<?> end = CompletableFuture.anyOf(clock.result(), bus.crash(), crew.crash());
    while (!Futures.await(end, GLANCE)) {
      onlooker.accept(ask(unused -> ledger.progress()));
    }
    return clock.result().join();
  }

  /** Asks or tells the clock something, on its own thread. */
  public <T> T ask(Function<RoundClock, T> question) {
    return CompletableFuture.supplyAsync(() -> question.apply(clock), bus)
        .orTimeout(1, TimeUnit.MINUTES)
        .join();
  }

  /** Stops the fleet if the run is not over, and disconnects. */
  @Override
  public void close() {
    bus.execute(() -> clock.fail("The station was stopped."));
    bus.close();
    crew.close();
  }
}
