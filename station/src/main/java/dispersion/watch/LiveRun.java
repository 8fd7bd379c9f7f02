package dispersion.watch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.BadInputException;
import dispersion.bench.Bench;
import dispersion.bench.EmulatedPi;
import dispersion.bench.Pose;
import dispersion.clock.FleetClock;
import dispersion.clock.Journal;
import dispersion.clock.OperatorGate;
import dispersion.clock.Overview;
import dispersion.clock.RoundClock;
import dispersion.clock.RunState;
import dispersion.clock.Seat;
import dispersion.fleet.MqttRun;
import dispersion.fleet.Station;
import dispersion.floor.Floor;
import dispersion.proto.Turn;
import dispersion.sim.Outcome;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;

/** Stands between a running clock and the page: it reads the run's state, and passes on orders. */
public final class LiveRun {
  /** However many browsers ask, the clock is interrupted no more often than this. */
  private static final long SNAPSHOT_NANOS = TimeUnit.MILLISECONDS.toNanos(60);

  private static final int MOST_NOTICES = 40;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** All that is taken on the clock's thread. The slower work of wording it is done elsewhere. */
  private record Snapshot(
      long round,
      List<Seat.View> robots,
      Overview overview,
      ArrayNode history,
      Optional<Outcome> result,
      boolean isHomeward) {}

  private record Notice(long atMillis, String text) {}

  /** By this a page knows that the station has gone on to another run, or is another station. */
  private final String id = PageServer.newSecret();

  private final Station station;
  private final RunState runState;
  private final ProgressHistory history;
  private final Narration narration;
  private final RunTimer timer;
  private final NextOrders next;
  private final int collisionsBefore;
  private final Deque<Notice> notices = new ConcurrentLinkedDeque<>();
  private ObjectNode state = JsonNodeFactory.instance.objectNode();
  private long takenAtNanos;

  /** Set after an order, so that the next snapshot shows it. */
  private volatile boolean stale = true;

  public LiveRun(Station station) {
    this.station = station;
    runState = station.runState();
    Floor floor = station.floor().orElse(null);
    history = new ProgressHistory(runState);
    narration = new Narration(runState.scenario());
    timer = new RunTimer(runState.scenario(), floor, station.bench().orElse(null));
    next = new NextOrders(runState.scenario(), floor);
    collisionsBefore = station.bench().map(Bench::collisions).orElse(0);
  }

  /** To be given every entry, for the chart and the times. */
  public Journal journal() {
    return history.and(
        entry -> {
          if (entry.hasStepped() || entry.hasMoved()) {
            timer.tick(runState.round(), false);
          }
        });
  }

  /** Stops the time, as the run has ended, well or badly. */
  public void end() {
    timer.tick(0, true);
  }

  public NextOrders next() {
    return next;
  }

  public void notice(String text) {
    notices.addFirst(new Notice(System.currentTimeMillis(), text));
    if (notices.size() > MOST_NOTICES) {
      notices.pollLast();
    }
  }

  ObjectNode scene(String title) {
    return Scene.of(title, runState.scenario(), station.floor().orElse(null)).put("run", id);
  }

  synchronized JsonNode state() {
    if (stale || System.nanoTime() - takenAtNanos >= SNAPSHOT_NANOS) {
      stale = false;
      state = describe(station.run().askCurrent(this::snapshot));
      takenAtNanos = System.nanoTime();
    }
    return state;
  }

  /** It takes no lock, so that an emergency stop never queues behind the snapshots. */
  void control(JsonNode order) {
    MqttRun run = station.run();
    switch (order.path("do").asText()) {
      case "stop" -> run.steer(OperatorGate::halt);
      case "play" -> run.steer(OperatorGate::play);
      case "pause" -> run.steer(OperatorGate::pause);
      case "round" -> run.steer(gate -> gate.playThrough(runState.round()));
      case "subround" -> run.steer(OperatorGate::playSubround);
      case "pace" -> station.pace(OperatorGate.requirePace(order.path("seconds").asDouble(-1)));
      case "hand-over" ->
          run.tell(
              clock -> clock.handOver(order.path("seat").asInt(-1), order.path("spare").asText()));
      case "recheck" -> run.tellCurrent(FleetClock::recheck);
      case "home" -> next.driveHome();
      case "again" -> next.runAgain(order);
      default ->
          throw new BadInputException(
              "'do' takes stop, play, pause, round, subround, pace, hand-over, recheck, home or"
                  + " again.");
    }
    stale = true;
  }

  private Snapshot snapshot(FleetClock clock) {
    return new Snapshot(
        runState.round(),
        runState.seats().stream().map(Seat::view).toList(),
        station.run().overview(),
        history.json(),
        runState.isFinished() ? Optional.of(runState.outcome()) : Optional.empty(),
        !(clock instanceof RoundClock));
  }

  private ObjectNode describe(Snapshot snapshot) {
    int subround =
        snapshot.robots().stream()
            .map(Seat.View::last)
            .filter(turn -> turn.getRound() == snapshot.round())
            .mapToInt(Turn::getSubround)
            .max()
            .orElse(0);
    RobotTable robotTable = new RobotTable(runState.scenario().algorithm());
    ObjectNode json =
        robotTable
            .withTables(JsonNodeFactory.instance.objectNode())
            .put("run", id)
            .put("round", snapshot.round())
            .put("subround", subround)
            .put("sentence", narration.sentence(snapshot.robots()))
            .put("homeward", snapshot.isHomeward());
    json.putArray("rows").addAll(snapshot.robots().stream().map(robotTable::row).toList());
    json.set("history", snapshot.history());
    json.set("fleet", JSON.valueToTree(snapshot.overview()));
    json.set("notices", JSON.valueToTree(List.copyOf(notices)));
    snapshot.result().ifPresent(outcome -> json.set("result", Scene.result(outcome)));
    timer.describe(json, snapshot.overview().seats());
    next.describe(json);
    station.bench().ifPresent(bench -> describe(bench, json));
    return json;
  }

  private void describe(Bench bench, ObjectNode json) {
    ArrayNode poses =
        json.put("collisions", bench.collisions() - collisionsBefore).putArray("poses");
    for (EmulatedPi robot : bench.robots()) {
      Pose pose = robot.pose();
      poses.addArray().add(pose.at().x()).add(pose.at().y()).add(pose.radians());
    }
  }
}
