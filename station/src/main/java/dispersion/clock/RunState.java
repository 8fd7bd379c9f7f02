package dispersion.clock;

import static dispersion.algorithm.Memory.NO_PORT;
import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Decision;
import dispersion.algorithm.Standing;
import dispersion.algorithm.Step;
import dispersion.controller.ProgramFailure;
import dispersion.link.Topics;
import dispersion.link.Vocabulary;
import dispersion.link.Wire;
import dispersion.marker.Marker;
import dispersion.proto.Confirmed;
import dispersion.proto.Controls;
import dispersion.proto.Displaced;
import dispersion.proto.Entry;
import dispersion.proto.Granted;
import dispersion.proto.Moved;
import dispersion.proto.Reached;
import dispersion.proto.Routed;
import dispersion.proto.Seated;
import dispersion.proto.Stepped;
import dispersion.proto.Trip;
import dispersion.proto.Turn;
import dispersion.sim.Engine;
import dispersion.sim.Outcome;
import dispersion.sim.Progress;
import dispersion.sim.Referee;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import dispersion.traffic.Traffic;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The state of a run: where each robot is, and whose answer or arrival is awaited. It follows from
 * the scenario and the entries applied, and from nothing else, so a log rebuilds it.
 */
public final class RunState {
  private final Scenario scenario;
  private final Track track;
  private final Vocabulary vocabulary;
  private final Referee referee;
  private final List<Seat> seats = new ArrayList<>();
  private final Map<Integer, Set<Seat>> crowds = new HashMap<>();

  /** The nodes whose round is not over, and those among them whose tick is yet to be sent. */
  private final Map<Integer, NodeRound> nodeRounds = new LinkedHashMap<>();

  private final Set<NodeRound> unticked = new LinkedHashSet<>();

  /** The seats that start the next round, and those among them that must move first. */
  private final BitSet next = new BitSet();

  private final BitSet leaving = new BitSet();
  private long round;

  private final Traffic traffic = new Traffic();
  private boolean hasPhysicalRobots;
  private final BitSet displaced = new BitSet();
  private Controls controls = Controls.getDefaultInstance();

  /** Whether the robots' places must yet be confirmed, once the last round is over. */
  private boolean unconfirmed;

  private List<Seat> vouched = List.of();

  public RunState(Scenario scenario) {
    this.scenario = scenario;
    track = scenario.track();
    vocabulary = new Vocabulary(scenario.algorithm());
    referee = new Referee(scenario);
    Standing fresh = ProgramFailure.firstStanding(scenario.algorithm());
    int robots = scenario.robots();
    for (int number = 0; number < robots; number++) {
      Seat seat = new Seat(number, scenario.start(number), fresh);
      seats.add(seat);
      crowd(seat.node).add(seat);
    }
    next.set(0, robots);
    beginRoundIfDue();
  }

  /** Throws {@link AlgorithmException} for an entry that cannot come next. */
  public void apply(Entry entry) {
    switch (entry.getEventCase()) {
      case SEATED -> seated(entry.getSeated());
      case STEPPED -> stepped(entry.getStepped());
      case GRANTED -> granted(entry.getGranted());
      case ROUTED -> routed(entry.getRouted());
      case REACHED -> reached(entry.getReached());
      case MOVED -> moved(entry.getMoved());
      case CONTROLS -> controls = entry.getControls();
      case SETUP -> {}
      case INCIDENT -> seat(entry.getIncident().getSeat());
      case DISPLACED -> displaced(entry.getDisplaced());
      case CONFIRMED -> confirmed(entry.getConfirmed());
      default -> require(false, "The entry is of no known kind.");
    }
    beginRoundIfDue();
  }

  public Scenario scenario() {
    return scenario;
  }

  public List<Seat> seats() {
    return Collections.unmodifiableList(seats);
  }

  public long round() {
    return round;
  }

  /** Whether every robot has terminated or only listens. */
  public boolean isOver() {
    return nodeRounds.isEmpty() && leaving.isEmpty();
  }

  /** Whether the run is over, and its robots are known to be where it has put them. */
  public boolean isFinished() {
    return isOver() && !unconfirmed;
  }

  /**
   * Whether the last round is over, and all have parked, so that only their places are left to
   * check.
   */
  boolean isReadyToConfirm() {
    return awaitsConfirmation()
        && seats.stream().allMatch(seat -> !seat.isPhysical() || seat.isParked());
  }

  private boolean awaitsConfirmation() {
    return isOver() && unconfirmed;
  }

  /**
   * The seats whose last place rests on the operator's word, as their robots could not be heard.
   */
  public List<Seat> vouched() {
    return vouched;
  }

  /** The operator's controls, as they were last set. */
  public Controls controls() {
    return controls;
  }

  /** The referee's verdict, unless a robot is not known to be where its moves have taken it. */
  public Outcome outcome() {
    Outcome played = referee.outcome();
    if (displaced.isEmpty() && !awaitsConfirmation()) {
      return played;
    }
    List<String> occupied =
        seats.stream()
            .filter(seat -> seat.displaced == null || seat.displaced.hasNode())
            .map(seat -> seat.displaced == null ? seat.node : seat.displaced.getNode())
            .sorted()
            .distinct()
            .map(track::name)
            .toList();
    return new Outcome(
        false,
        played.terminated(),
        played.rounds(),
        played.subrounds(),
        played.moves(),
        played.stateBits(),
        occupied);
  }

  /** The seats whose robots a hand has moved. */
  List<Seat> displaced() {
    return displaced.isEmpty() ? List.of() : displaced.stream().mapToObj(seats::get).toList();
  }

  public Progress progress() {
    return Progress.of(round, seats.stream().map(seat -> seat.standing).toList());
  }

  /** To be read only. Its robots are numbered by seat. */
  Traffic traffic() {
    return traffic;
  }

  boolean hasPhysicalRobots() {
    return hasPhysicalRobots;
  }

  Collection<NodeRound> nodeRounds() {
    return nodeRounds.values();
  }

  /** The node rounds that wait for their tick. The clock empties this as it sends them. */
  Set<NodeRound> unticked() {
    return unticked;
  }

  /** The robots that are to move now: none, until every node's round is over. */
  List<Seat> movers() {
    return nodeRounds.isEmpty() ? leaving.stream().mapToObj(seats::get).toList() : List.of();
  }

  boolean isMoving(Seat seat) {
    return nodeRounds.isEmpty() && leaving.get(seat.number);
  }

  int destination(Seat seat) {
    return track.neighbour(seat.node, seat.last.getPort());
  }

  int arrivalPort(Seat seat) {
    return track.entryPort(seat.node, seat.last.getPort());
  }

  /** The robots on a node, terminated ones too. */
  Set<Seat> crowd(int node) {
    return crowds.computeIfAbsent(node, unused -> new LinkedHashSet<>());
  }

  /** The entry for a turn, or null if it is not the one awaited from that seat. */
  @Nullable Stepped record(Seat seat, Turn turn) {
    NodeRound nodeRound = nodeRounds.get(seat.node);
    if (nodeRound == null
        || !nodeRound.awaited.get(seat.number)
        || turn.getRound() != round
        || turn.getSubround() != nodeRound.subround) {
      return null;
    }
    Stepped.Builder stepped =
        Stepped.newBuilder()
            .setSeat(seat.number)
            .setNode(seat.node)
            .addAllHeard(nodeRound.heard)
            .setTurn(turn);
    return (seat.entryPort == NO_PORT ? stepped : stepped.setEntryPort(seat.entryPort)).build();
  }

  private void seated(Seated seated) {
    Seat seat = seat(seated.getSeat());
    require(Topics.isName(seated.getName()), "The robot's name is not one.");
    require(isBay(seated.getBay()), "The bay is not one.");
    seat.name = seated.getName();
    seat.bay = seated.hasBay() ? seated.getBay() : Seat.NO_BAY;
    seat.selfParking = seated.getSelfParking() && seated.hasBay();
    hasPhysicalRobots |= seat.isPhysical();
    if (!seat.isPhysical() || seated.getInBay()) {
      seat.grantedBay = Seat.NO_BAY;
      traffic.withdraw(seat.number);
      noteTrips(seat);
    }
    seat.displaced = null;
    displaced.clear(seat.number);
    unconfirmed |= seated.getNeedsConfirmation();
  }

  private void displaced(Displaced entry) {
    Seat seat = seat(entry.getSeat());
    require(seat.isAtRest(), "The robot is not one that is parked.");
    require(
        entry.getNode() >= 0 && entry.getNode() < track.nodeCount(),
        "The node is not on the track.");
    seat.displaced = entry;
    displaced.set(seat.number);
  }

  private void confirmed(Confirmed confirmed) {
    require(awaitsConfirmation() && displaced.isEmpty(), "The run is not ready to be confirmed.");
    vouched = confirmed.getVouchedList().stream().map(this::seat).toList();
    unconfirmed = false;
  }

  private void stepped(Stepped stepped) {
    Seat seat = seat(stepped.getSeat());
    Turn turn = stepped.getTurn();
    require(
        stepped.equals(record(seat, turn)),
        "The step is out of turn, or its inputs are not what the robot would have sensed and"
            + " heard.");
    Step step = Wire.step(turn, vocabulary);
    require(step.port() < track.degree(seat.node), "The robot chose a port that is not there.");
    NodeRound nodeRound = requireNonNull(nodeRounds.get(seat.node));
    Standing standing = Wire.state(turn).standing(scenario.algorithm());
    seat.standing = step.decision() == Decision.TERMINATE ? standing.atRest() : standing;
    if (turn.hasBroadcast()) {
      nodeRound.said.add(turn.getBroadcast(), 1);
    }

    ByteString own = Wire.saidBefore(seat.last, round, turn.getSubround());
    seat.heard = () -> Wire.tally(stepped.getHeardList()).inbox(own, vocabulary::decode);
    seat.last = turn;
    seat.turnNode = seat.node;
    seat.coinsFlipped += turn.getCoinsCount();
    if (seat.home < 0 && seat.standing.settled()) {
      seat.home = seat.node;
      seat.settledRound = round;
    }
    next.set(seat.number, step.decision().startsNextRound());
    leaving.set(seat.number, step.decision() == Decision.LEAVE);
    referee.stepped(seat.number, round, turn.getSubround(), step.decision(), turn.getStateBits());

    nodeRound.awaited.clear(seat.number);
    if (nodeRound.awaited.isEmpty()) {
      require(nodeRound.subround < Engine.MAX_SUBROUNDS, "The round does not end.");
      if (nodeRound.seal(round, crowd(seat.node))) {
        unticked.add(nodeRound);
      } else {
        nodeRounds.remove(seat.node);
        unticked.remove(nodeRound);
      }
    }
  }

  private void routed(Routed routed) {
    Trip trip = routed.getTrip();
    Seat seat = trip.getIsMove() ? mover(routed.getSeat()) : seat(routed.getSeat());
    require(isBay(trip.getBay()), "The bay is not one.");
    require(seat.isPhysical() && traffic.accepts(seat.number, trip), "The trip's way is not free.");
    traffic.add(seat.number, trip);
    seat.grantedBay = trip.getIsMove() ? trip.getBay() : seat.grantedBay;
    noteTrips(seat);
  }

  private void reached(Reached reached) {
    reach(seat(reached.getSeat()), reached.getWaypoint());
  }

  private void reach(Seat seat, int waypoint) {
    require(
        traffic.order(seat.number).filter(order -> order.leadsTo(waypoint)).isPresent(),
        "The robot was not on its way to that waypoint.");
    traffic.reach(seat.number, waypoint);
    noteTrips(seat);
  }

  private void noteTrips(Seat seat) {
    seat.hasTrips = traffic.underWay().contains(seat.number);
    seat.endsAtBar = traffic.endsAtBar(seat.number).isPresent();
  }

  /** Only in logs of version 1, which have no trips. */
  private void granted(Granted granted) {
    require(isBay(granted.getBay()), "The bay is not one.");
    mover(granted.getSeat()).grantedBay = granted.getBay();
  }

  private static boolean isBay(int bay) {
    return bay >= 0 && bay <= Marker.MAX_BAYS;
  }

  private void moved(Moved moved) {
    Seat seat = mover(moved.getSeat());
    require(
        moved.getNode() == destination(seat) && moved.getEntryPort() == arrivalPort(seat),
        "The move does not follow the track.");
    if (seat.hasTrips) {
      reach(seat, traffic.order(seat.number).orElseThrow().trip().getLegsCount() - 1);
    }
    crowd(seat.node).remove(seat);
    seat.node = moved.getNode();
    seat.entryPort = moved.getEntryPort();
    seat.bay = seat.grantedBay;
    seat.grantedBay = Seat.NO_BAY;
    crowd(seat.node).add(seat);
    leaving.clear(seat.number);
    referee.moved(seat.number, seat.node);
  }

  private void beginRoundIfDue() {
    if (!isOver() || next.isEmpty()) {
      return;
    }
    round++;
    next.stream()
        .forEach(
            seat ->
                nodeRounds.computeIfAbsent(seats.get(seat).node, NodeRound::new).awaited.set(seat));
    unticked.addAll(nodeRounds.values());
    next.clear();
  }

  private Seat seat(int number) {
    require(number >= 0 && number < seats.size(), "The entry names a robot that is not there.");
    return seats.get(number);
  }

  private Seat mover(int number) {
    require(isMoving(seat(number)), "The robot is not due to move.");
    return seat(number);
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AlgorithmException(otherwise);
    }
  }
}
