package dispersion.clock;

import dispersion.BadInputException;
import dispersion.proto.Entry;
import dispersion.proto.Health;
import dispersion.proto.Hello;
import dispersion.proto.Place;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides which robot gets which seat. It tells a reboot from a second robot of the same name, and
 * hands a dead robot's seat to a spare.
 *
 * <p>Any hello may be a late one from a life that is over. Only an echo of a beacon sent after some
 * moment proves that its sender was alive after that moment.
 */
final class Admission {
  /** A lost robot has this long to come back before a spare may have its seat. */
  static final int GRACE_MILLIS = 3_000;

  private final Roster roster;
  private final HealthMonitor health;
  private final Placement placement;
  private final BeaconSender beacons;
  private final Outbox outbox;
  private final Consumer<Entry> commit;
  private final Consumer<String> notices;
  private final SeatCandidates candidates;
  private final long fingerprint;

  Admission(
      RunState runState,
      Roster roster,
      HealthMonitor health,
      Placement placement,
      BeaconSender beacons,
      Outbox outbox,
      Consumer<Entry> commit,
      Consumer<String> notices) {
    this.roster = roster;
    this.health = health;
    this.placement = placement;
    this.beacons = beacons;
    this.outbox = outbox;
    this.commit = commit;
    this.notices = notices;
    candidates = new SeatCandidates(beacons);
    fingerprint = runState.scenario().track().fingerprint();
  }

  /** Takes the hello of a life that holds no seat. */
  void onHello(String name, long life, Hello hello) {
    SeatCandidate candidate = candidates.of(name, life);
    boolean isFresh = candidate.hear(hello, beacons.nowMillis());
    Seat own = roster.seatKeptFor(name);
    Optional<String> unfit = placement.unfitForFloor(hello);
    if (candidate.state == SeatCandidate.State.REFUSED) {
      outbox.refuse(name, life, candidate.refusal);
    } else if (candidate.state == SeatCandidate.State.UNSEATED || hello.getReady()) {
      outbox.unseat(name, life);
    } else if (!hello.getPhysical() && hello.getTrack() != fingerprint) {
      refuse(name, life, "Its track differs from the station's. Give both the same TRACK.");
    } else if (unfit.isPresent()) {
      refuse(name, life, unfit.get());
    } else if (candidate.contact == Contact.HEARD) {
      if (own != null) {
        considerReturn(candidate, own);
      } else {
        considerNewcomer(candidate);
      }
      if (isFresh && roster.sender(name, life) == null) {
        outbox.acknowledge(name, life, candidate.lastNotice);
      }
    }
  }

  void onGone(String name, long connection) {
    candidates.onGone(name, connection);
  }

  /** Tells the robot why it is not wanted, and the operator too, once. */
  void refuse(String name, long life, String reason) {
    SeatCandidate candidate = candidates.of(name, life);
    candidate.refuse(reason);
    tell(candidate, "Robot '%s' is turned away. %s".formatted(name, reason));
    outbox.refuse(name, life, reason);
  }

  /** The names of all robots that may be listening to this clock, with a seat or without. */
  Stream<String> audience() {
    return Stream.concat(
        roster.members().stream()
            .filter(
                member ->
                    beacons.nowMillis() - member.heardAtMillis < 2 * LivenessMonitor.SILENCE_MILLIS)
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
        && roster.presence(seat) == Overview.Presence.PRESENT) {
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
    return candidates.available().stream().filter(each -> roster.seatKeptFor(each.name) == null);
  }

  /** The bays of a node in which robots without a seat were last heard to stand. */
  IntStream spareBays(int node) {
    return candidates
        .placesWithin(LivenessMonitor.SILENCE_MILLIS)
        .filter(place -> place.getJunction().isEmpty() && placement.isParkedAt(place, node))
        .mapToInt(Place::getBay);
  }

  /** A new life under a known name: the first, one after a reboot, or a second robot. */
  private void considerReturn(SeatCandidate candidate, Seat seat) {
    SeatedRobot holder = roster.holder(seat);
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
      int beatsToWait = holder.isLost() ? 1 : 2;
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
    List<Seat> open = roster.missing().filter(seat -> isOpen(seat, candidate)).toList();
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
    SeatedRobot holder = roster.holder(seat);
    if (holder != null) {
      // A robot lost outside its bay may still stand on the line. A spare that somebody has put
      // down
      // since shows that a person has seen to it.
      boolean lineIsClear =
          !(seat.isUnderWay() || seat.endsAtBar)
              || candidate.placedAtMillis >= holder.heardAtMillis;
      return lineIsClear
          && holder.isLost()
          && beacons.nowMillis() - holder.lostAtMillis >= GRACE_MILLIS;
    }
    if (seat.name != null) {
      // After a resume, the robot that held it gets time to find the new clock.
      return beacons.nowMillis() >= LivenessMonitor.SILENCE_MILLIS + GRACE_MILLIS;
    }
    return !roster.isKept(seat);
  }

  private void admit(SeatCandidate candidate, Seat seat) {
    String former = seat.name;
    SeatedRobot low = health.replaceable().contains(seat) ? roster.holder(seat) : null;
    if (low != null && !low.isLost() && !seat.isDisplaced()) {
      // Its bay must not be given away before it is heard as a spare.
      candidates.of(low.name, low.life).standsAt(placement.place(seat), beacons.nowMillis());
    }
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
    SeatedRobot replaced = roster.seat(member, former);
    if (replaced != null) {
      candidates.of(replaced.name, replaced.life).unseat();
    }
    health.hear(seat, candidate.hello.getHealth());
    outbox.admit(member);

    if (former != null && !former.equals(member.name)) {
      notices.accept(
          "%s takes over the state of '%s'.".formatted(placement.describe(member), former));
    } else if (replaced != null && replaced.state == SeatedRobot.State.DISMISSED) {
      notices.accept(placement.describe(member) + " tries again.");
    } else if (replaced != null) {
      notices.accept(placement.describe(member) + " has restarted, and gets its state back.");
    }
  }

  private void tell(SeatCandidate candidate, String notice) {
    if (!notice.equals(candidate.lastNotice)) {
      candidate.lastNotice = notice;
      notices.accept(notice);
    }
  }
}
