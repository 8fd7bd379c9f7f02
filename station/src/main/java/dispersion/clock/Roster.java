package dispersion.clock;

import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who holds which seat, and which seats the run is still missing. */
final class Roster {
  private final RunState runState;

  /** The seats kept for certain names: the station's own robots, and all who have been seated. */
  private final Map<String, Seat> reserved = new HashMap<>();

  private final Map<Seat, SeatedRobot> members = new LinkedHashMap<>();

  /** The seats that have nobody present in them. */
  private final BitSet missing = new BitSet();

  Roster(RunState runState) {
    this.runState = runState;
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
  boolean isNeeded(Seat seat) {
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
    return member.isLost() ? Overview.Presence.LOST : Overview.Presence.PRESENT;
  }

  Collection<SeatedRobot> members() {
    return members.values();
  }

  @Nullable SeatedRobot holder(Seat seat) {
    return members.get(seat);
  }

  /** The member that a message is from, or null for a stranger or a former life. */
  @Nullable SeatedRobot sender(String name, long life) {
    SeatedRobot member = named(name);
    return member != null && member.life == life ? member : null;
  }

  /** The robot that holds a seat under that name, in whichever life. */
  @Nullable SeatedRobot named(String name) {
    return members.get(reserved.get(name));
  }

  @Nullable Seat seatKeptFor(String name) {
    return reserved.get(name);
  }

  boolean isKept(Seat seat) {
    return reserved.containsValue(seat);
  }

  /** Returns the robot that it replaces, if any. The seat is missing until the new one confirms. */
  @Nullable SeatedRobot seat(SeatedRobot member, @Nullable String formerName) {
    reserved.remove(formerName);
    reserved.put(member.name, member.seat);
    markMissing(member.seat);
    return members.put(member.seat, member);
  }

  void markMissing(Seat seat) {
    missing.set(seat.number);
  }

  void markPresent(Seat seat) {
    missing.clear(seat.number);
  }
}
