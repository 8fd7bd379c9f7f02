package dispersion.fleet;

import static java.util.Objects.requireNonNull;

import dispersion.RunFailedException;
import dispersion.algorithm.Algorithm;
import dispersion.clock.FleetClock;
import dispersion.clock.Journal;
import dispersion.clock.OperatorGate;
import dispersion.clock.Overview;
import dispersion.clock.RoundClock;
import dispersion.clock.RunState;
import dispersion.clock.Seat;
import dispersion.link.RobotLink;
import dispersion.link.Topics;
import dispersion.mqtt.Endpoint;
import dispersion.mqtt.Futures;
import dispersion.mqtt.MqttBus;
import dispersion.sim.Outcome;
import dispersion.task.Bay;
import dispersion.task.Task;
import dispersion.task.TaskClock;
import dispersion.traffic.Layout;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs over MQTT: one clock after another on the station's connection, and its own robots on
 * theirs.
 */
public final class MqttRun implements AutoCloseable {
  private static final Duration GLANCE = Duration.ofMillis(100);
  private static final Duration LONGEST_ENDING = Duration.ofSeconds(10);

  /**
   * Where a run takes place.
   *
   * @param timeout how long it may make no progress before it fails
   * @param connections how many the station's own robots share
   */
  public record BrokerSettings(Endpoint broker, Topics topics, Duration timeout, int connections) {}

  /** The clock that the fleet follows, with its share of the bus. */
  private record Current(long id, FleetClock clock, ScopedBus bus, OperatorGate gate) {}

  private final BrokerSettings brokerSettings;
  private final List<String> hosted;
  private final MqttBus bus;
  private final RobotHost robotHost;

  /** Those of the runs so far, by name, for the station's own robots. */
  private final Map<String, Algorithm> algorithms = new ConcurrentHashMap<>();

  private final Set<CompletableFuture<?>> unanswered = ConcurrentHashMap.newKeySet();

  /** The clock of the latest run, which a task's may have followed. */
  private volatile @Nullable RoundClock clock;

  private volatile @Nullable Current current;
  private volatile boolean anotherRun;
  private volatile boolean closed;

  /**
   * Begins to connect. The first seats go to {@code hostedRobots}, and the rest to robots that
   * join.
   */
  public MqttRun(
      BrokerSettings brokerSettings,
      Algorithm algorithm,
      List<RobotHost.HostedRobot> hostedRobots) {
    this.brokerSettings = brokerSettings;
    hosted = hostedRobots.stream().map(RobotHost.HostedRobot::name).toList();
    bus = new MqttBus(brokerSettings.broker(), "clock", null);
    LongSupplier lives = new SecureRandom()::nextLong;
    robotHost =
        new RobotHost(
            brokerSettings.broker(),
            hostedRobots,
            brokerSettings.connections(),
            name ->
                new RobotLink.Identity(
                    brokerSettings.topics(),
                    name,
                    this::isCurrent,
                    lives,
                    named -> algorithms.getOrDefault(named, algorithm)));
  }

  private boolean isCurrent(long clockId) {
    Current now = current;
    return now != null && now.id() == clockId;
  }

  /** The names of the station's own robots. */
  public static List<String> hostedNames(int count) {
    return IntStream.range(0, count).mapToObj(Seat::hostedName).toList();
  }

  public void awaitConnected() throws InterruptedException {
    bus.awaitConnected(RobotHost.PATIENCE);
    robotHost.awaitListening();
  }

  /** Whether the clocks that are started from now on say that another run is to follow. */
  public void announceAnotherRun(boolean follows) {
    anotherRun = follows;
  }

  /** Starts a run's clock. From now on the run state belongs to its thread: see {@link #ask}. */
  public void start(
      long run,
      RunState runState,
      Layout layout,
      Journal journal,
      OperatorGate gate,
      Consumer<String> notices) {
    algorithms.put(runState.scenario().algorithm().name(), runState.scenario().algorithm());
    long id = newClockId();
    ScopedBus share = new ScopedBus(bus);
    RoundClock.Settings settings =
        new RoundClock.Settings(
            brokerSettings.topics(), run, id, hosted, brokerSettings.timeout(), layout);
    RoundClock started = new RoundClock(share, settings, runState, journal, gate, notices);
    handOver(new Current(id, started, share, gate));
  }

  /** Starts a task's clock. From now on the task belongs to its thread. */
  void start(
      Task task,
      boolean hasGuests,
      Layout layout,
      BiConsumer<String, Bay> carrier,
      OperatorGate gate,
      Consumer<String> notices) {
    long id = newClockId();
    ScopedBus share = new ScopedBus(bus);
    TaskClock.Settings settings =
        new TaskClock.Settings(
            brokerSettings.topics(),
            id,
            hosted,
            hasGuests,
            brokerSettings.timeout(),
            layout,
            carrier);
    handOver(new Current(id, new TaskClock(share, settings, task, gate, notices), share, gate));
  }

  private static long newClockId() {
    return new SecureRandom().nextLong() | 1;
  }

  /**
   * It is one task of the bus, so that an operator's order meets either clock and is never lost.
   */
  private void handOver(Current next) {
    onBus(
        () -> {
          Current last = current;
          if (last == null) {
            bus.onPulse(() -> requireNonNull(current).bus().pulse());
          } else {
            last.bus().close();
            next.gate().rewind();
          }
          current = next;
          if (next.clock() instanceof RoundClock rounds) {
            clock = rounds;
          }
          if (anotherRun) {
            next.clock().announceAnotherRun();
          }
          next.clock().start();
          return next;
        });
  }

  /** Waits for the run's end, and runs {@code glance} ten times a second meanwhile. */
  public Outcome await(Runnable glance) throws InterruptedException {
    awaitClock(glance);
    return requireNonNull(clock).result().join();
  }

  /** The same for whichever clock was started last. */
  public void awaitClock(Runnable glance) throws InterruptedException {
    CompletableFuture<?> end = end();
    while (!Futures.await(end, GLANCE)) {
      glance.run();
    }
  }

  /** Completes when the last clock's work is over, well or badly. */
  public CompletableFuture<?> end() {
    return CompletableFuture.anyOf(
        requireNonNull(current).clock().result(), bus.crash(), robotHost.crash());
  }

  /** Gives the robots their time to hear of the last clock's end, if it has ended. */
  public void awaitGoodbyes() throws InterruptedException {
    Current last = current;
    if (last != null && last.clock().result().isDone()) {
      Futures.await(last.clock().ended(), LONGEST_ENDING);
    }
  }

  /**
   * Asks or tells the latest run's clock something, on its own thread. It sets no time limit, which
   * a process that is stopped and continued would find used up.
   */
  public <T> T ask(Function<RoundClock, T> question) {
    return onBus(() -> question.apply(requireNonNull(clock)));
  }

  /** The same for the clock that the fleet follows now, which may be a task's. */
  public <T> T askCurrent(Function<FleetClock, T> question) {
    return onBus(() -> question.apply(requireNonNull(current).clock()));
  }

  /** The fleet as an operator is to see it. Only for a question that {@link #ask} puts. */
  public Overview overview() {
    Overview run = requireNonNull(clock).overview();
    return requireNonNull(current).clock() instanceof TaskClock task ? task.overview(run) : run;
  }

  @SuppressWarnings("CollectionUndefinedEquality") // Identity is what is meant.
  private <T> T onBus(Supplier<T> question) {
    CompletableFuture<T> answer = new CompletableFuture<>();
    unanswered.add(answer);
    try {
      if (closed) {
        throw closedError();
      }
      return answer.completeAsync(question, bus).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      unanswered.remove(answer);
    }
  }

  private static RunFailedException closedError() {
    return new RunFailedException("The run is over.");
  }

  /** The same, for an order with no answer. */
  public void tell(Consumer<RoundClock> order) {
    ask(
        running -> {
          order.accept(running);
          return running;
        });
  }

  /** The same for the clock that the fleet follows now. */
  public void tellCurrent(Consumer<FleetClock> order) {
    askCurrent(
        running -> {
          order.accept(running);
          return running;
        });
  }

  /** An order that comes between two clocks holds for the next. */
  public void steer(Consumer<OperatorGate> order) {
    tellCurrent(
        running -> {
          if (running.result().isDone()) {
            order.accept(requireNonNull(current).gate());
          } else {
            running.steer(order);
          }
        });
  }

  /** Stops the fleet if the run is not over. After this the clock writes no more entries. */
  public void stop() {
    if (current != null) {
      tellCurrent(running -> running.fail("The station was stopped."));
    }
  }

  /** Gives the robots their time to hear how the run ended, and disconnects. */
  @Override
  public void close() {
    try {
      awaitGoodbyes();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    closed = true;
    unanswered.forEach(answer -> answer.completeExceptionally(closedError()));
    bus.close();
    robotHost.close();
  }
}
