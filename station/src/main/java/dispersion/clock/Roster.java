package dispersion.clock;

import dispersion.BadInputException;
import dispersion.proto.Beacon;
import dispersion.proto.Entry;
import dispersion.proto.Health;
import dispersion.proto.Hello;
import dispersion.proto.Incident;
import dispersion.proto.Place;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who holds which seat. It admits robots, notices when one is lost, tells a reboot from a second
 * robot of the same name, and hands a dead robot's seat to a spare.
 *
 * <p>Any hello may be a late one from a life that is over. Only an echo of a beacon sent after some
 * moment proves that its sender was alive after that moment.
 */
final class Roster {
  /** A robot that misses its heartbeats for this long is lost. */
  static final int SILENCE_MILLIS = 5_000;

  /** A lost robot has this long to come back before a spare may have its seat. */
  static final int GRACE_MILLIS = 3_000;

  /** A robot that has been heard within this time has missed one beacon at most. */
  static final int TWO_BEATS_MILLIS = 2_500;

  private final RunState runState;
  private final Placement placement;
  private final BeaconSender beacons;
  private final Outbox outbox;
  private final Consumer<Entry> commit;
  private final Consumer<String> notices;
  private final long fingerprint;

  /** The seats kept for certain names: the station's own robots, and all who have been seated. */
  private final Map<String, Seat> reserved = new HashMap<>();

  private final Map<Seat, SeatedRobot> members = new LinkedHashMap<>();
  private final SeatCandidates candidates;
  private final HealthMonitor health;

  /** The seats that have nobody present in them. */
  private final BitSet missing = new BitSet();

  Roster(
      RunState runState,
      Placement placement,
      BeaconSender beacons,
      Outbox outbox,
      Consumer<Entry> commit,
      Consumer<String> notices) {
    this.runState = runState;
    this.placement = placement;
    this.beacons = beacons;
    this.outbox = outbox;
    this.commit = commit;
    this.notices = notices;
    candidates = new SeatCandidates(beacons);
    health = new HealthMonitor(runState, placement, beacons, notices);
    fingerprint = runState.scenario().track().fingerprint();
    missing.set(0, runState.seats().size());
    runState.seats().forEach(seat -> seat.name().ifPresent(name -> reserved.put(name, seat)));
  }

  /** Keeps a seat that nobody has held for the robot of that name. */
  void reserve(Seat seat, String name) {
    if (seat.name == null) {
      reserved.put(name, seat);
    }
  }

  /** The seats that the run must wait for. */
  Stream<Seat> missing() {
    return missing.stream().mapToObj(runState.seats()::get).filter(this::isNeeded);
  }

  /** A robot that has terminated is needed again only to park, and to show where it stands. */
  private boolean isNeeded(Seat seat) {
    return !seat.hasTerminated()
        || seat.isDisplaced()
        || (seat.isPhysical() && (!seat.isParked() || runState.isReadyToConfirm()));
  }

  boolean isComplete() {
    return missing.isEmpty() || missing().findAny().isEmpty();
  }

  Overview.Presence presence(Seat seat) {
    SeatedRobot member = members.get(seat);
    if (member == null || member.state == SeatedRobot.State.ADMITTED) {
      return Overview.Presence.EXPECTED;
    }
    return member.lost ? Overview.Presence.LOST : Overview.Presence.PRESENT;
  }

  HealthMonitor health() {
    return health;
  }

  Collection<SeatedRobot> members() {
    return members.values();
  }

  /** The names of all robots that may be listening to this clock, with a seat or without. */
  Stream<String> audience() {
    return Stream.concat(
        members.values().stream()
            .filter(member -> beacons.nowMillis() - member.heardAtMillis < 2 * SILENCE_MILLIS)
            .map(member -> member.name),
        candidates.available().stream().map(candidate -> candidate.name));
  }

  List<Overview.Spare> spares() {
    return standingBy()
        .map(
            spare ->
                new Overview.Spare(
                    spare.name,
                    spare.hello.getPhysical() ? placement.describe(spare.hello) : "",
                    Overview.Health.of(spare.hello.getHealth())))
        .toList();
  }

  /**
   * Gives a seat to a spare at the operator's word, whether or not its robot is known to be lost.
   */
  void handOver(Seat seat, String name) {
    SeatCandidate spare =
        standingBy()
            .filter(each -> each.name.equals(name))
            .findFirst()
            .orElseThrow(
                () -> new BadInputException("No spare named '%s' is standing by.".formatted(name)));
    if (!placement.mayTake(spare.hello, seat)) {
      throw new BadInputException(placement.misplaced(name, spare.hello, seat));
    }
    if (seat.isAtRest()
        && seat.endsAtBar
        && !seat.isDisplaced()
        && presence(seat) == Overview.Presence.PRESENT) {
      throw new BadInputException(
          "Robot '%s' stands on the line %s. Take it off the floor first."
              .formatted(seat.label(), placement.whereabouts(seat)));
    }
    if (spare.hello.getHealth().getBatteryLow()) {
      throw new BadInputException(HealthMonitor.unfit(name, spare.hello.getHealth()));
    }
    admit(spare, seat);
  }

  private Stream<SeatCandidate> standingBy() {
    return candidates.available().stream().filter(each -> !reserved.containsKey(each.name));
  }

  @Nullable SeatedRobot holder(Seat seat) {
    return members.get(seat);
  }

  /** The bays of a node in which robots without a seat were last heard to stand. */
  IntStream spareBays(int node) {
    return candidates
        .placesWithin(SILENCE_MILLIS)
        .filter(place -> place.getJunction().isEmpty() && placement.isParkedAt(place, node))
        .mapToInt(Place::getBay);
  }

  /** The member that a message is from, or null for a stranger or a former life. */
  @Nullable SeatedRobot sender(String name, long life) {
    SeatedRobot member = members.get(reserved.get(name));
    return member != null && member.life == life ? member : null;
  }

  /** Returns the member, if the hello is a heartbeat later than all of its others. */
  @Nullable SeatedRobot onHello(String name, long life, Hello hello) {
    SeatedRobot member = sender(name, life);
    if (member != null) {
      return onHeartbeat(member, hello) ? member : null;
    }
    SeatCandidate candidate = candidates.of(name, life);
    boolean isFresh = candidate.hear(hello, beacons.nowMillis());
    Seat own = reserved.get(name);
    Optional<String> unfit = placement.unfitForFloor(hello);
    if (candidate.refusal != null) {
      outbox.refuse(name, life, candidate.refusal);
    } else if (candidate.unseated || hello.getReady()) {
      outbox.unseat(name, life);
    } else if (!hello.getPhysical() && hello.getTrack() != fingerprint) {
      refuse(name, life, "Its track differs from the station's. Give both the same TRACK.");
    } else if (unfit.isPresent()) {
      refuse(name, life, unfit.get());
    } else if (!candidate.gone) {
      if (own != null) {
        considerReturn(candidate, own);
      } else {
        considerNewcomer(candidate);
      }
      if (isFresh && sender(name, life) == null) {
        outbox.acknowledge(name, life, candidate.lastNotice);
      }
    }
    return null;
  }

  /** A last will names no life. If it was a former life's, the next heartbeat undoes this. */
  void onGone(String name, long connection) {
    SeatedRobot member = members.get(reserved.get(name));
    if (member != null && mayBeSame(connection, member.connection) && !isReconnecting(member)) {
      lose(member, "has lost its connection");
    }
    candidates.onGone(name, connection);
  }

  /** One that is named as late makes a new connection, unless it is driving. */
  private boolean isReconnecting(SeatedRobot member) {
    return !member.seat.isUnderWay() && beacons.namesOverdue(member.life);
  }

  /** Robots of the first release name no connection. */
  static boolean mayBeSame(long connection, long other) {
    return connection == other || connection == 0 || other == 0;
  }

  /**
   * A robot has stopped, or has arrived in the wrong place. Returns whether that is news. A faulty
   * robot repeats its fault in place of each heartbeat.
   */
  boolean onFault(SeatedRobot member) {
    member.heardAtMillis = beacons.nowMillis();
    member.lost = false;
    if (member.state == SeatedRobot.State.DISMISSED) {
      outbox.unseat(member.name, member.life);
      return false;
    }
    boolean isNews = member.state != SeatedRobot.State.FAULTY;
    member.state = SeatedRobot.State.FAULTY;
    missing.set(member.seat.number);
    return isNews;
  }

  /** Has each faulty robot begin a new life, which gets the seat's state and its move again. */
  void restartFaulty() {
    for (SeatedRobot member : members.values()) {
      if (member.state == SeatedRobot.State.FAULTY) {
        member.state = SeatedRobot.State.DISMISSED;
        outbox.unseat(member.name, member.life);
      }
    }
  }

  void onPulse() {
    for (SeatedRobot member : members.values()) {
      if (beacons.nowMillis() - member.heardAtMillis >= SILENCE_MILLIS) {
        lose(member, "has fallen silent");
      }
    }
  }

  /** While the clock cannot hear anyone, nobody's silence counts. */
  void excuseSilence() {
    members.values().forEach(member -> member.heardAtMillis = beacons.nowMillis());
  }

  /** Tells the robot why it is not wanted, and the operator too, once. */
  void refuse(String name, long life, String reason) {
    SeatCandidate candidate = candidates.of(name, life);
    candidate.refusal = reason;
    tell(candidate, "Robot '%s' is turned away. %s".formatted(name, reason));
    outbox.refuse(name, life, reason);
  }

  private boolean onHeartbeat(SeatedRobot member, Hello hello) {
    boolean wasPresent = member.isPresent();
    boolean wasLost = member.lost;
    boolean isFresh = hello.getBeat() > member.beat;
    if (isFresh) {
      member.beat = hello.getBeat();
      member.heardAtMillis = beacons.nowMillis();
      member.connection = hello.getConnection();
      member.lost = false;
      boolean unasked = beacons.phase() == Beacon.Phase.RUNNING;
      if (unasked && !hello.getHeld().isEmpty() && !hello.getHeld().equals(member.held)) {
        notices.accept("%s stands still: %s.".formatted(describe(member), hello.getHeld()));
      }
      member.held = hello.getHeld();
      health.hear(member.seat, hello.getHealth());
      if (!hello.getRemark().equals(member.remark)) {
        member.remark = hello.getRemark();
        if (!member.remark.isEmpty()) {
          notices.accept("Robot '%s' says: %s".formatted(member.name, member.remark));
        }
      }
    }
    if (member.state == SeatedRobot.State.ADMITTED && hello.getReady()) {
      member.state = SeatedRobot.State.READY;
    }
    // Once a beat at most. An admission draws a hello, so with repeats the two would multiply.
    if (member.state == SeatedRobot.State.ADMITTED && isFresh) {
      outbox.admit(member);
    } else if (member.state == SeatedRobot.State.DISMISSED) {
      outbox.unseat(member.name, member.life);
    } else if (member.isPresent() && !wasPresent) {
      missing.clear(member.seat.number);
      if (wasLost) {
        String news = describe(member) + " is back.";
        commit.accept(Incidents.of(member.seat, Incident.Kind.BACK, news));
        notices.accept(news);
      }
    }
    return isFresh;
  }

  /** A new life under a known name: the first, one after a reboot, or a second robot. */
  private void considerReturn(SeatCandidate candidate, Seat seat) {
    SeatedRobot holder = members.get(seat);
    if (holder != null) {
      if (holder.beat > candidate.firstBeat) {
        // The holder outlived this life's first word. If the reverse holds too, there are two.
        if (candidate.hello.getBeat() > holder.firstBeat) {
          refuse(
              candidate.name,
              candidate.life,
              "Another robot in this fleet has that name. Rename one.");
        }
        return;
      }
      // A holder that seems well gets one whole beat to speak up.
      int beatsToWait = holder.lost ? 1 : 2;
      if (candidate.hello.getBeat() < candidate.firstBeat + beatsToWait) {
        return;
      }
    }
    if (placement.mayReturn(candidate.hello, seat)) {
      admit(candidate, seat);
    } else {
      tell(candidate, placement.misplaced(candidate.name, candidate.hello, seat));
    }
  }

  private void considerNewcomer(SeatCandidate candidate) {
    if (candidate.hello.getHealth().getBatteryLow()) {
      // In the same words each time, however the voltage wavers.
      tell(candidate, HealthMonitor.unfit(candidate.name, Health.getDefaultInstance()));
      return;
    }
    List<Seat> open = missing().filter(seat -> isOpen(seat, candidate)).toList();
    Optional<Seat> fitting =
        Stream.concat(open.stream(), health.replaceable().stream())
            .filter(seat -> placement.mayTake(candidate.hello, seat))
            .findFirst();
    if (fitting.isPresent()) {
      admit(candidate, fitting.get());
    } else if (!open.isEmpty() && candidate.hello.getPhysical()) {
      tell(candidate, placement.misplaced(candidate.name, candidate.hello, open.get(0)));
    } else {
      tell(candidate, "Robot '%s' stands by as a spare.".formatted(candidate.name));
    }
  }

  /** Whether a robot of another name may have the seat. */
  private boolean isOpen(Seat seat, SeatCandidate candidate) {
    SeatedRobot holder = members.get(seat);
    if (holder != null) {
      // A robot lost outside its bay may still stand on the line. A spare that somebody has put
      // down
      // since shows that a person has seen to it.
      boolean lineIsClear =
          !(seat.isUnderWay() || seat.endsAtBar)
              || candidate.placedAtMillis >= holder.heardAtMillis;
      return lineIsClear
          && holder.lost
          && beacons.nowMillis() - holder.lostAtMillis >= GRACE_MILLIS;
    }
    if (seat.name != null) {
      // After a resume, the robot that held it gets time to find the new clock.
      return beacons.nowMillis() >= SILENCE_MILLIS + GRACE_MILLIS;
    }
    return !reserved.containsValue(seat);
  }

  private void admit(SeatCandidate candidate, Seat seat) {
    String former = seat.name;
    SeatedRobot low = health.replaceable().contains(seat) ? members.get(seat) : null;
    if (low != null && !low.lost && !seat.isDisplaced()) {
      // Its bay must not be given away before it is heard as a spare.
      candidates.of(low.name, low.life).standsAt(placement.place(seat), beacons.nowMillis());
    }
    reserved.remove(former);
    reserved.put(candidate.name, seat);
    candidates.remove(candidate);
    commit.accept(
        Entry.newBuilder()
            .setSeated(placement.seat(candidate.name, candidate.hello, seat))
            .build());

    SeatedRobot member =
        new SeatedRobot(seat, candidate.name, candidate.life, beacons.beat(), beacons.nowMillis());
    member.beat = candidate.hello.getBeat();
    member.connection = candidate.hello.getConnection();
    member.takesRoutes = candidate.hello.getTakesRoutes();
    SeatedRobot replaced = members.put(seat, member);
    if (replaced != null) {
      candidates.of(replaced.name, replaced.life).unseated = true;
    }
    missing.set(seat.number);
    health.hear(seat, candidate.hello.getHealth());
    outbox.admit(member);

    if (former != null && !former.equals(member.name)) {
      notices.accept("%s takes over the state of '%s'.".formatted(describe(member), former));
    } else if (replaced != null && replaced.state == SeatedRobot.State.DISMISSED) {
      notices.accept(describe(member) + " tries again.");
    } else if (replaced != null) {
      notices.accept(describe(member) + " has restarted, and gets its state back.");
    }
  }

  private void lose(SeatedRobot member, String how) {
    if (member.lost) {
      return;
    }
    member.lost = true;
    member.lostAtMillis = beacons.nowMillis();
    missing.set(member.seat.number);
    if (isNeeded(member.seat)) {
      String news = "%s %s.".formatted(describe(member), how);
      commit.accept(Incidents.of(member.seat, Incident.Kind.LOST, news));
      notices.accept(news + " The run waits for it to come back, or for a spare at that node.");
    }
  }

  private void tell(SeatCandidate candidate, String notice) {
    if (!notice.equals(candidate.lastNotice)) {
      candidate.lastNotice = notice;
      notices.accept(notice);
    }
  }

  private String describe(SeatedRobot member) {
    return "Robot '%s' %s".formatted(member.name, placement.whereabouts(member.seat));
  }
}
