package dispersion.clock;

import dispersion.proto.Entry;
import dispersion.proto.Hello;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Follows the tags that parked robots read, and so finds one that a hand has moved. Where a hand is
 * likely, after a pause and at the end, a <em>roll call</em> has every robot read its tag anew.
 */
final class PlaceCheck {
  /** A reader misses now and then. A robot that reads nothing this often in a row is not there. */
  private static final int MOST_MISSES = 3;

  /** What is known of one seat since its robot last parked. */
  private static final class Readings {
    /** A hello that echoes this beat or an earlier one may be from before it parked. */
    long parkedBeat;

    /** The beat echoed by the latest hello that found it in its bay. */
    long inPlaceBeat;

    int misses;
    String advice = "";
  }

  private final RunState runState;
  private final Roster roster;
  private final HealthMonitor health;
  private final Placement placement;
  private final BeaconSender beacons;
  private final Consumer<Entry> commit;
  private final Consumer<String> notices;
  private final Map<Seat, Readings> readings = new HashMap<>();

  /** The beat of the roll call that is going on; 0 if there is none. */
  private long rollCallBeat;

  PlaceCheck(
      RunState runState,
      Roster roster,
      HealthMonitor health,
      Placement placement,
      BeaconSender beacons,
      Consumer<Entry> commit,
      Consumer<String> notices) {
    this.runState = runState;
    this.roster = roster;
    this.health = health;
    this.placement = placement;
    this.beacons = beacons;
    this.commit = commit;
    this.notices = notices;
  }

  void onArrival(Seat seat) {
    readings.remove(seat);
    of(seat).parkedBeat = beacons.beat();
  }

  void onHeartbeat(SeatedRobot member, Hello hello) {
    Seat seat = member.seat;
    if (!seat.isAtRest() || hello.getBeat() <= of(seat).parkedBeat) {
      return;
    }
    Readings read = of(seat);
    read.misses = hello.getTagMissed() ? read.misses + 1 : 0;
    if (!hello.hasPlace()) {
      if (seat.selfParking && read.misses > 0) {
        displace(member, hello, "does not say where it is: " + hello.getHeld());
      } else if (read.misses >= MOST_MISSES) {
        displace(member, hello, "reads no tag, and may have been moved");
      } else if (!hello.getTagMissed() && !seat.isDisplaced()) {
        // A robot of the first release does not look, and can only be believed.
        read.inPlaceBeat = hello.getBeat();
      }
      return;
    }
    // A hand may set it down at its bar facing either way, so only a bay will do then.
    boolean inPlace = placement.isInPlace(hello.getPlace(), seat) && !seat.isDisplaced();
    if (!inPlace && !placement.mayTake(hello, seat)) {
      displace(member, hello, "has been moved to " + placement.describe(hello.getPlace()));
      return;
    }
    read.inPlaceBeat = hello.getBeat();
    if (!inPlace) {
      commit.accept(Entry.newBuilder().setSeated(placement.seat(member.name, hello, seat)).build());
      notices.accept("Robot '%s' is back, in %s.".formatted(member.name, placement.bay(seat)));
    }
  }

  private void displace(SeatedRobot member, Hello hello, String what) {
    Seat seat = member.seat;
    String remedy =
        seat.selfParking
            ? "It must say that it is at %s.".formatted(placement.name(seat.node))
            : "Put it%s back in %s, with its reader over the tag."
                .formatted(
                    health.replaceable().contains(seat) ? " or a spare" : "", placement.bay(seat));
    String advice = "Robot '%s' %s. %s".formatted(member.name, what, remedy);
    if (!seat.isDisplaced() || !advice.equals(of(seat).advice)) {
      of(seat).advice = advice;
      commit.accept(Entry.newBuilder().setDisplaced(placement.displaced(hello, seat)).build());
      notices.accept(advice + " The run waits for that.");
    }
  }

  /** What to do about a seat's robot that has been moved. */
  String advice(Seat seat) {
    String told = of(seat).advice;
    // A resumed run knows only that it has been moved.
    return told.isEmpty()
        ? "Robot '%s' has been moved. Put it back in %s."
            .formatted(seat.label(), placement.bay(seat))
        : told;
  }

  void callRoll() {
    if (runState.seats().stream().anyMatch(Seat::isPhysical)) {
      beacons.sendNow();
      rollCallBeat = beacons.beat();
    }
  }

  /** Whether nobody is known to be out of place, and all who can have answered the roll call. */
  boolean isClear() {
    if (rollCallBeat != 0 && unanswered().isEmpty() && !runState.isOver()) {
      rollCallBeat = 0;
    }
    return awaited().isEmpty();
  }

  /** The seats whose robots have been moved, or else those that owe an answer to the roll call. */
  List<Seat> awaited() {
    List<Seat> displaced = runState.displaced();
    return displaced.isEmpty() && rollCallBeat != 0 ? unanswered() : displaced;
  }

  private List<Seat> unanswered() {
    return roster.members().stream()
        .filter(member -> member.isPresent() && member.seat.isAtRest())
        .map(member -> member.seat)
        .filter(seat -> of(seat).inPlaceBeat < rollCallBeat)
        .toList();
  }

  private Readings of(Seat seat) {
    return readings.computeIfAbsent(seat, unused -> new Readings());
  }
}
