package dispersion.fleet;

import static java.util.Objects.requireNonNull;

import dispersion.bench.Bench;
import dispersion.broker.EmbeddedBroker;
import dispersion.clock.FleetClock;
import dispersion.clock.Journal;
import dispersion.clock.OperatorGate;
import dispersion.clock.RunState;
import dispersion.floor.Floor;
import dispersion.floor.FloorPlans;
import dispersion.link.RobotLink;
import dispersion.link.Topics;
import dispersion.mqtt.BrokerLatency;
import dispersion.mqtt.Credentials;
import dispersion.mqtt.Endpoint;
import dispersion.proto.Setup;
import dispersion.task.Bay;
import dispersion.task.Task;
import dispersion.traffic.Layout;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All that the operator's machine brings to a run: a broker, a clock, and the robots that it hosts.
 */
public final class Station implements AutoCloseable {
  /**
   * Where a run is held.
   *
   * @param broker null for the embedded one, which listens at {@code listen}
   * @param timeout how long the run may make no progress before it fails
   */
  public record BrokerSettings(
      @Nullable Endpoint broker,
      InetSocketAddress listen,
      @Nullable Credentials credentials,
      Topics topics,
      Duration timeout) {}

  /** A pace of one second runs the bench at six times real time. */
  private static final double FLOOR_MILLIS_A_PACE = 6_000;

  /** Any slower, and a long move could outlast the timeout. */
  private static final double SLOWEST_BENCH = 2;

  private volatile RunState runState;
  private final @Nullable Floor floor;
  private Setup setup;
  private String address = "";
  private boolean hasStarted;
  private @Nullable EmulatedFleet emulated;
  private @Nullable EmbeddedBroker embedded;
  private @Nullable MqttRun run;
  private @Nullable BrokerLatency latency;

  /** Who hears what there is to say of the broker. */
  private volatile Consumer<String> brokerNotices;

  private Station(RunState runState, Setup setup, Consumer<String> notices) {
    this.runState = runState;
    this.setup = setup;
    floor =
        setup.hasFloor() ? FloorPlans.floor(runState.scenario().track(), setup.getFloor()) : null;
    brokerNotices = notices;
  }

  /**
   * Returns once the clock and the hosted robots are connected. {@code notices} hears of the broker
   * until {@link #start} names another listener.
   */
  public static Station open(
      RunState runState, Setup setup, BrokerSettings brokerSettings, Consumer<String> notices)
      throws InterruptedException {
    Station station = new Station(runState, setup, notices);
    try {
      station.connect(brokerSettings);
      return station;
    } catch (RuntimeException | InterruptedException e) {
      station.close();
      throw e;
    }
  }

  private void connect(BrokerSettings brokerSettings) throws InterruptedException {
    List<String> names = MqttRun.hostedNames(runState.seats().size() - setup.getExternal());
    emulated =
        setup.hasBench()
            ? new EmulatedFleet(
                setup.getBench(),
                RunFloors.of(runState.scenario(), setup).orElseThrow(),
                runState,
                names)
            : null;
    List<RobotHost.HostedRobot> hostedRobots =
        emulated != null
            ? emulated.hostedRobots()
            : RobotHost.simulated(
                runState.scenario().track(), names, name -> new RobotLink.Listener() {});
    Setup.Builder held =
        setup.toBuilder()
            .setFleet(brokerSettings.topics().fleet())
            .clearBroker()
            .clearUser()
            .clearCaFile()
            .clearPort()
            .setLocked(brokerSettings.credentials() != null);
    Endpoint endpoint = brokerSettings.broker();
    if (endpoint == null) {
      embedded =
          new EmbeddedBroker(
              brokerSettings.listen(), brokerSettings.credentials(), this::noticeOfBroker);
      endpoint = embedded.endpoint();
      held.setPort(embedded.port());
    } else {
      held.setBroker(endpoint.url()).setUser(endpoint.user()).setCaFile(endpoint.caFile());
    }
    setup = held.build();
    Credentials credentials = brokerSettings.credentials();
    boolean onAllAddresses =
        embedded != null && brokerSettings.listen().getAddress().isAnyLocalAddress();
    address =
        onAllAddresses && credentials != null
            ? credentials.broker().replaceFirst("\\d+$", "" + setup.getPort())
            : endpoint.url();
    run =
        new MqttRun(
            new MqttRun.BrokerSettings(
                endpoint,
                brokerSettings.topics(),
                brokerSettings.timeout(),
                RobotHost.DEFAULT_CONNECTIONS),
            runState.scenario().algorithm(),
            hostedRobots);
    run.awaitConnected();
    if (embedded == null) {
      latency = BrokerLatency.check(endpoint, brokerSettings.topics(), this::noticeOfBroker);
    }
  }

  private void noticeOfBroker(String text) {
    brokerNotices.accept(text);
  }

  /**
   * Starts the clock. From now on the run state and the gate belong to it: see {@link MqttRun#ask}.
   */
  public void start(long runId, Journal journal, OperatorGate gate, Consumer<String> notices) {
    prepare(gate, notices);
    run().start(runId, runState, layout(), journal, gate, notices);
    followOrders();
  }

  /** Starts a clock for a task, once the robots have heard the end of the one before, if any. */
  public void start(Task task, OperatorGate gate, Consumer<String> notices)
      throws InterruptedException {
    run().awaitGoodbyes();
    prepare(gate, notices);
    BiConsumer<String, Bay> carrier = emulated == null ? (robot, bay) -> {} : emulated::carry;
    run().start(task, setup.getExternal() > 0, layout(), carrier, gate, notices);
    followOrders();
  }

  /**
   * Takes the run state of another run with the same track and fleet, for {@link #start} to start.
   */
  public void next(RunState another) throws InterruptedException {
    run().awaitGoodbyes();
    runState = another;
    if (emulated != null) {
      emulated.assignCoins(another);
    }
  }

  private void prepare(OperatorGate gate, Consumer<String> notices) {
    brokerNotices = notices;
    if (!hasStarted) {
      hasStarted = true;
      paceBench(gate.pace());
    }
  }

  private Layout layout() {
    return floor == null ? Layout.withoutSheet(runState.scenario().track()) : Layout.of(floor);
  }

  private void followOrders() {
    if (emulated != null) {
      emulated.runner().follow(() -> run().askCurrent(FleetClock::orders));
    }
  }

  public void pace(Duration perRound) {
    paceBench(perRound);
    run().steer(gate -> gate.pace(perRound));
  }

  private void paceBench(Duration perRound) {
    double speed = Math.max(SLOWEST_BENCH, FLOOR_MILLIS_A_PACE / perRound.toMillis());
    if (emulated != null) {
      emulated.runner().speed(speed);
    }
  }

  public RunState runState() {
    return runState;
  }

  /** The setup with the broker and fleet that are in use, as the log is to record it. */
  public Setup setup() {
    return setup;
  }

  /** Where robots from outside find the broker. */
  public String address() {
    return address;
  }

  public MqttRun run() {
    return requireNonNull(run);
  }

  /** The floor of the sheet, or else that of the bench. */
  public Optional<Floor> floor() {
    return Optional.ofNullable(floor).or(() -> bench().map(Bench::floor));
  }

  public Optional<Bench> bench() {
    return Optional.ofNullable(emulated).map(EmulatedFleet::bench);
  }

  @Override
  public void close() {
    if (latency != null) {
      latency.close();
    }
    if (run != null) {
      run.close();
    }
    if (emulated != null) {
      emulated.close();
    }
    if (embedded != null) {
      embedded.close();
    }
  }
}
