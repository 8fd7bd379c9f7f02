package dispersion.task;

import static java.util.Objects.requireNonNull;

import dispersion.RunFailedException;
import dispersion.clock.BeaconSender;
import dispersion.clock.EndAnnouncer;
import dispersion.clock.FleetClock;
import dispersion.clock.OperatorGate;
import dispersion.clock.Overview;
import dispersion.link.Bus;
import dispersion.link.Topics;
import dispersion.link.Wire;
import dispersion.proto.Beacon;
import dispersion.proto.Command;
import dispersion.proto.Hello;
import dispersion.proto.Refuse;
import dispersion.proto.Status;
import dispersion.proto.Wait;
import dispersion.traffic.Layout;
import dispersion.traffic.Traffic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * The clock that a fleet follows between runs. It seats nobody and counts no rounds: it finds out
 * who is there, waits for the operator's start, and passes on the routes of a {@link Task}.
 */
public final class TaskClock implements FleetClock {
  private static final int REPEAT_MILLIS = 500;

  /** Robots from outside have had two beacons to answer when no new one has come for so long. */
  private static final int ROLL_CALL_MILLIS = 2_500;

  /** What holds the task up for so long is told to the operator. */
  private static final int NOTICE_MILLIS = 4_000;

  /**
   * How a clock is set up.
   *
   * @param clock names this clock, and its run too; random, and not 0
   * @param hosted the names of the station's own robots, which need no start
   * @param hasGuests whether robots from outside may answer
   * @param timeout how long the task may make no progress before it fails
   * @param carrier is told where the operator has put a robot, for a bench that nobody can reach
   */
  public record Settings(
      Topics topics,
      long clock,
      List<String> hosted,
      boolean hasGuests,
      Duration timeout,
      Layout layout,
      BiConsumer<String, Bay> carrier) {}

  private final Bus bus;
  private final Settings settings;
  private final Task task;
  private final OperatorGate gate;
  private final Consumer<String> notices;
  private final BeaconSender beacons;
  private final EndAnnouncer endAnnouncer;
  private final RollCall rollCall;
  private final Fleet fleet;
  private final TaskMonitor monitor;
  private final CompletableFuture<Void> result = new CompletableFuture<>();

  /** Where the operator has been asked to put robots. */
  private final Map<String, Bay> toCarry = new LinkedHashMap<>();

  private boolean hasBegun;
  private long idleMillis;

  /** What holds the task up, and for how long it has. */
  private String obstacle = "";

  private long obstacleMillis;

  public TaskClock(
      Bus bus, Settings settings, Task task, OperatorGate gate, Consumer<String> notices) {
    this.bus = bus;
    this.settings = settings;
    this.task = task;
    this.gate = gate;
    this.notices = notices;
    // A new run makes every robot stop, and forget its trip.
    beacons = new BeaconSender(bus, settings.topics(), settings.clock(), settings.clock());
    endAnnouncer = new EndAnnouncer(beacons);
    rollCall = new RollCall(beacons);
    fleet = new Fleet(settings.layout(), rollCall, beacons, new Messenger());
    monitor = new TaskMonitor(fleet, beacons);
  }

  @Override
  public void start() {
    signalMotors();
    bus.onPulse(
        () -> {
          if (result.isDone()) {
            endAnnouncer.onPulse();
          }
          handle(this::onPulse);
        });
    Topics topics = settings.topics();
    bus.subscribe(
        topics.clock(),
        (topic, payload) -> handle(() -> onBeacon(payload)),
        () -> bus.subscribe(topics.everyStatus(), this::onStatus, beacons::sendNow));
  }

  @Override
  public void announceAnotherRun() {
    beacons.announceAnotherRun();
  }

  @Override
  public CompletableFuture<Void> result() {
    return result;
  }

  @Override
  public CompletableFuture<Void> ended() {
    return endAnnouncer.told();
  }

  @Override
  public Overview.Mode mode() {
    if (result.isDone()) {
      return result.isCompletedExceptionally() ? Overview.Mode.FAILED : Overview.Mode.DONE;
    }
    if (gate.isHalted()) {
      return Overview.Mode.HALTED;
    }
    if (hasBegun && needsStart()) {
      return Overview.Mode.READY;
    }
    if (gate.isPaused()) {
      return Overview.Mode.PAUSED;
    }
    return hasBegun ? Overview.Mode.RUNNING : Overview.Mode.JOINING;
  }

  @Override
  public String request() {
    return result.isDone() ? "" : String.join(" ", gate.requests());
  }

  /**
   * What the robots are doing or waiting for, or why they have failed; empty once they are done.
   */
  public String detail() {
    if (result.isDone()) {
      return beacons.reason();
    }
    return obstacle.isEmpty() || obstacleMillis < NOTICE_MILLIS ? task.activity() : obstacle;
  }

  /** The overview of the run before, with this clock's state in place of that run's. */
  public Overview overview(Overview run) {
    List<Overview.SeatStatus> seats =
        run.seats().stream().map(status -> monitor.update(status, result.isDone())).toList();
    String activity = result.isDone() ? "" : detail();
    return new Overview(
        mode(), beacons.reason(), activity, request(), run.paceSeconds(), seats, run.spares());
  }

  @Override
  public void recheck() {
    handle(
        () -> {
          monitor.restartTimers();
          repeatOrders();
          beacons.sendNow();
        });
  }

  @Override
  public void steer(Consumer<OperatorGate> order) {
    handle(
        () -> {
          boolean stood = !mayDrive();
          order.accept(gate);
          if (stood && mayDrive()) {
            toCarry.forEach(settings.carrier());
            toCarry.clear();
            monitor.clearRequests();
            fleet.lookAgain();
          }
        });
  }

  @Override
  public void fail(String reason) {
    if (!result.isDone()) {
      end(Beacon.Phase.FAILED, reason);
      result.completeExceptionally(new RunFailedException(reason));
    }
  }

  @Override
  public Map<String, Traffic.Order> orders() {
    return result.isDone() || !mayDrive()
        ? Map.of()
        : fleet.drivers().stream().collect(Collectors.toMap(robot -> robot.name, fleet::order));
  }

  private void handle(Runnable event) {
    if (result.isDone()) {
      return;
    }
    try {
      event.run();
      advance();
    } catch (RunFailedException e) {
      fail(requireNonNull(e.getMessage()));
    }
  }

  private void advance() {
    Task.State state = Task.State.WORKING;
    if (!hasBegun && isRollCallOver()) {
      hasBegun = true;
      idleMillis = 0;
      state = task.begin(fleet);
    }
    if (state == Task.State.WORKING && mayDrive()) {
      state = task.step(fleet);
    }
    if (state == Task.State.DONE) {
      end(Beacon.Phase.DONE, "");
      result.complete(null);
      return;
    }
    signalMotors();
    if (mayDrive()) {
      fleet.sendOrders(false);
    }
  }

  private void end(Beacon.Phase phase, String reason) {
    endAnnouncer.begin(
        phase,
        reason,
        fleet.robots().stream().filter(robot -> robot.isHeard).map(robot -> robot.name));
  }

  private boolean isRollCallOver() {
    return task.missing(fleet).isEmpty()
        && fleet.robots().stream().allMatch(robot -> robot.hasLooked || !robot.isHeard)
        && (!settings.hasGuests() || rollCall.quietMillis() >= ROLL_CALL_MILLIS);
  }

  private boolean needsStart() {
    return !gate.isStarted()
        && fleet.robots().stream().anyMatch(robot -> !settings.hosted().contains(robot.name));
  }

  private boolean mayDrive() {
    return hasBegun && !needsStart() && !gate.isPaused();
  }

  private void signalMotors() {
    Beacon.Phase phase = mayDrive() ? Beacon.Phase.RUNNING : Beacon.Phase.HALTED;
    if (phase != beacons.phase()) {
      beacons.announce(phase, "");
    }
  }

  private void onPulse() {
    beacons.pulse();
    rollCall.onPulse();
    if (beacons.nowMillis() % REPEAT_MILLIS == 0) {
      repeatOrders();
      monitor.time(mayDrive());
    }
    // The operator may take any time.
    if (gate.isPaused() || (hasBegun && needsStart())) {
      idleMillis = 0;
      return;
    }
    String now = obstacle();
    obstacleMillis = now.equals(obstacle) ? obstacleMillis + Bus.PULSE_MILLIS : 0;
    obstacle = now;
    if (obstacleMillis == NOTICE_MILLIS && !obstacle.isEmpty()) {
      notices.accept(obstacle);
    }
    idleMillis += Bus.PULSE_MILLIS;
    if (idleMillis >= settings.timeout().toMillis()) {
      throw new RunFailedException(
          "The robots have made no progress for %d s. %s"
              .formatted(settings.timeout().toSeconds(), obstacle)
              .strip());
    }
  }

  private void repeatOrders() {
    if (mayDrive()) {
      fleet.sendOrders(true);
    }
    Refuse standBy =
        Refuse.newBuilder().setReason("Its trip is called off.").setStandBy(true).build();
    fleet.robots().stream()
        .filter(robot -> robot.mustRestart)
        .forEach(robot -> send(robot.name, robot.life, Command.newBuilder().setRefuse(standBy)));
  }

  private String obstacle() {
    if (!bus.isConnected()) {
      return "The station has lost its broker.";
    }
    List<String> reasons = new ArrayList<>();
    for (Robot robot : fleet.underWay()) {
      if (!robot.isHeard) {
        reasons.add(
            "%s cannot be heard. It keeps its place, and those behind it wait. Check its battery and its Wi-Fi."
                .formatted(robot));
      } else if (!robot.isInterrupted && !robot.hello.getHeld().isEmpty()) {
        reasons.add("%s stands still: %s.".formatted(robot, robot.hello.getHeld()));
      }
    }
    return fleet.underWay().isEmpty() ? task.missing(fleet) : String.join(" ", reasons);
  }

  private void onBeacon(byte[] payload) {
    Beacon beacon = Wire.parse(Beacon.parser(), payload);
    if (beacon != null) {
      beacons.requireNoOlderClock(beacon);
    }
  }

  private void onStatus(String topic, byte[] payload) {
    Status status = Wire.parse(Status.parser(), payload);
    String name = Topics.reporter(topic);
    if (status == null || status.getVersion() != Wire.VERSION || !Topics.isName(name)) {
      return;
    }
    if (result.isDone() && status.hasGoodbye()) {
      endAnnouncer.onGoodbye(name);
    } else if (status.hasHello()) {
      // A task is only for robots on tape. There may be thousands of simulated ones.
      Hello hello = status.getHello();
      if (hello.getPhysical() && !hello.getSelfParking() && hello.getClock() == settings.clock()) {
        handle(() -> onHello(name, status.getLife(), hello));
      }
    } else {
      handle(
          () ->
              rollCall.sender(name, status.getLife()).ifPresent(robot -> onReport(robot, status)));
    }
    if (!result.isDone() && status.getHello().getClock() == settings.clock()) {
      send(name, status.getLife(), Command.newBuilder().setWait(Wait.getDefaultInstance()));
    }
  }

  private void onHello(String name, long life, Hello hello) {
    int version = settings.layout().version();
    if (hello.getMarkerVersion() != 0 && hello.getMarkerVersion() != version && !hasBegun) {
      throw new RunFailedException(
          "Robot '%s' stands on a tag of version %d, and the sheet has version %d. Give the station the sheet that the floor was taped from."
              .formatted(name, hello.getMarkerVersion(), version));
    }
    rollCall
        .onHello(name, life, hello)
        .ifPresent(
            robot -> {
              robot.heldHellos =
                  mayDrive() && !hello.getHeld().isEmpty() ? robot.heldHellos + 1 : 0;
              fleet.onHello(robot);
            });
  }

  private void onReport(Robot robot, Status status) {
    if (status.hasProgress() && fleet.onProgress(robot, status.getProgress())) {
      idleMillis = 0;
    } else if (status.hasFault()) {
      robot.fault = status.getFault();
      fleet.interrupt(robot);
      // With no trip, it is a late word on one that has been dropped.
      robot.mustRestart |= !fleet.hasTrips(robot);
    }
  }

  private void send(String name, long life, Command.Builder command) {
    bus.publish(
        settings.topics().command(name),
        command.setVersion(Wire.VERSION).setLife(life).build().toByteArray());
  }

  private final class Messenger implements Fleet.Messenger {
    @Override
    public void send(Robot robot, Command.Builder command) {
      TaskClock.this.send(robot.name, robot.life, command);
    }

    @Override
    public void ask(String advice, Robot robot, Bay bay) {
      if (!gate.isAttended()) {
        throw new RunFailedException(advice);
      }
      toCarry.put(robot.name, bay);
      monitor.onRequest(robot, advice);
      gate.request(advice);
      signalMotors();
      notices.accept(advice);
    }

    @Override
    public void notice(String text) {
      notices.accept(text);
    }
  }
}
