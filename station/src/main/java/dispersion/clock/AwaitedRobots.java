package dispersion.clock;

import dispersion.link.Topics;
import dispersion.traffic.Traffic;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out whom a run is waiting for, and says so in words. */
final class AwaitedRobots {
  private static final int MOST_NAMED = 3;

  /** What the awaited robots have to do. */
  private enum Task {
    JOIN("join"),
    BE_PUT_BACK("be put back"),
    BE_RELIEVED("get a new battery or a spare"),
    READ_TAG("confirm that place"),
    ARRIVE("arrive"),
    GET_A_BAY("find a free bay there, as all are taken,"),
    ANSWER("answer");

    final String words;

    Task(String words) {
      this.words = words;
    }
  }

  private final RunState runState;
  private final Roster roster;
  private final HealthMonitor health;
  private final Placement placement;
  private final PlaceCheck places;
  private final BeaconSender beacons;
  private final Topics topics;

  AwaitedRobots(
      RunState runState,
      Roster roster,
      HealthMonitor health,
      Placement placement,
      PlaceCheck places,
      BeaconSender beacons,
      Topics topics) {
    this.runState = runState;
    this.roster = roster;
    this.health = health;
    this.placement = placement;
    this.places = places;
    this.beacons = beacons;
    this.topics = topics;
  }

  private Task task() {
    if (!runState.displaced().isEmpty()) {
      return Task.BE_PUT_BACK;
    }
    if (!roster.isComplete()) {
      return runState.isOver() ? Task.READ_TAG : Task.JOIN;
    }
    if (!health.stranded().isEmpty()) {
      return Task.BE_RELIEVED;
    }
    if (!places.awaited().isEmpty()) {
      return Task.READ_TAG;
    }
    if (!runState.traffic().isIdle()) {
      return Task.ARRIVE;
    }
    if (!runState.nodeRounds().isEmpty()) {
      return Task.ANSWER;
    }
    return runState.movers().stream().anyMatch(Seat::mayDrive) ? Task.ARRIVE : Task.GET_A_BAY;
  }

  /** The seats whose robots must do something before the run goes on. */
  List<Seat> seats() {
    return switch (task()) {
      case JOIN -> roster.missing().toList();
      case BE_PUT_BACK -> runState.displaced();
      case BE_RELIEVED -> health.stranded();
      case READ_TAG -> roster.isComplete() ? places.awaited() : roster.missing().toList();
      case ARRIVE -> runState.seats().stream().filter(this::isDriving).toList();
      case GET_A_BAY -> runState.movers();
      case ANSWER ->
          runState.nodeRounds().stream()
              .flatMap(nodeRound -> nodeRound.awaited.stream().mapToObj(runState.seats()::get))
              .toList();
    };
  }

  private boolean isDriving(Seat seat) {
    return seat.isPhysical()
        ? runState.traffic().order(seat.number).filter(Traffic.Order::mayDrive).isPresent()
        : runState.isMoving(seat);
  }

  /** The robots that have not replied to a tick or a command. */
  Stream<SeatedRobot> overdue() {
    Task task = task();
    return task == Task.JOIN || task == Task.ARRIVE || task == Task.ANSWER
        ? seats().stream().map(roster::holder).filter(Objects::nonNull)
        : Stream.empty();
  }

  /** Whether the run waits for nothing but robots to drive, which takes its time. */
  boolean isForDriving() {
    return task() == Task.ARRIVE && seats().stream().anyMatch(Seat::isPhysical);
  }

  /** Whether an answer is overdue from robots whose heartbeats do come. */
  boolean missesAnswers() {
    return task() == Task.ANSWER && areAllAlive();
  }

  /**
   * The topics that must be losing messages. A robot that answers beacons answers all else that it
   * hears, at once, unless it has to drive first.
   */
  Optional<String> failingTopics() {
    if (!areAllAlive()) {
      return Optional.empty();
    }
    boolean missesCommands =
        task() == Task.JOIN
            ? overdue().allMatch(member -> member.state == SeatedRobot.State.ADMITTED)
            : task() == Task.ARRIVE && !isForDriving();
    if (missesCommands) {
      return Optional.of(topics.everyCommand());
    }
    return task() == Task.ANSWER
        ? Optional.of(topics.everyTick() + " or " + topics.everySay())
        : Optional.empty();
  }

  private boolean areAllAlive() {
    List<SeatedRobot> overdue = overdue().toList();
    return !overdue.isEmpty() && overdue.stream().allMatch(this::isAlive);
  }

  boolean hearsRobots() {
    return roster.members().stream().anyMatch(this::isAlive);
  }

  private boolean isAlive(SeatedRobot member) {
    return !member.isLost()
        && beacons.nowMillis() - member.heardAtMillis < LivenessMonitor.TWO_BEATS_MILLIS;
  }

  /** For example, "robot 'r2' at 'hall' to answer in round 7". */
  String describe() {
    List<Seat> seats = seats();
    long unnamed = seats.stream().filter(seat -> seat.name == null).count();
    if (unnamed > 0 && unnamed == seats.size()) {
      return "%d more robot%s to join %s"
          .formatted(unnamed, unnamed == 1 ? "" : "s", placement.whereabouts(seats.get(0)));
    }
    String robots =
        seats.stream().limit(MOST_NAMED).map(this::name).collect(Collectors.joining(", "));
    String more =
        seats.size() > MOST_NAMED ? " and %d more".formatted(seats.size() - MOST_NAMED) : "";
    return "%s%s to %s in round %d".formatted(robots, more, task().words, runState.round());
  }

  private String name(Seat seat) {
    String robot = seat.name().map(name -> "robot '" + name + "' ").orElse("a robot ");
    if (seat.isDisplaced()) {
      return robot + "from " + placement.bay(seat);
    }
    boolean isStranded = health.stranded().contains(seat);
    return robot + (isStranded ? "in " + placement.bay(seat) : placement.whereabouts(seat));
  }
}
