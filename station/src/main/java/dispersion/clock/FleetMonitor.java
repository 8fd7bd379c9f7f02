package dispersion.clock;

import dispersion.proto.Beacon;
import dispersion.proto.Place;
import dispersion.traffic.Layout;
import dispersion.traffic.Traffic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out for the operator where each robot is, and whether it is in trouble. It only looks. */
final class FleetMonitor {
  private static final int LOOK_MILLIS = 500;

  /** A robot gives way for a moment, and its word of a hold is a heartbeat behind. */
  private static final int HELD_MILLIS = 2_000;

  /** After a pause or the operator's "go on", robots have this long before they count as late. */
  private static final int GRACE_MILLIS = 5_000;

  private final RunState runState;
  private final Layout layout;
  private final Roster roster;
  private final HealthMonitor health;
  private final Placement placement;
  private final PlaceCheck places;
  private final BeaconSender beacons;
  private final DriveTimer drives;
  private final Map<Seat, String> faults = new HashMap<>();
  private final Map<Seat, Long> heldSinceMillis = new HashMap<>();
  private long drivingSinceMillis;

  FleetMonitor(
      RunState runState,
      Layout layout,
      Roster roster,
      HealthMonitor health,
      Placement placement,
      PlaceCheck places,
      BeaconSender beacons) {
    this.runState = runState;
    this.layout = layout;
    this.roster = roster;
    this.health = health;
    this.placement = placement;
    this.places = places;
    this.beacons = beacons;
    drives = new DriveTimer(layout);
  }

  void onFault(Seat seat, String advice) {
    faults.put(seat, advice);
  }

  void clearFaults() {
    faults.clear();
  }

  /** Gives all robots their full time again. */
  void restartTimers() {
    drives.restart();
    heldSinceMillis.clear();
    drivingSinceMillis = beacons.nowMillis();
  }

  void onPulse() {
    long now = beacons.nowMillis();
    if (beacons.phase() != Beacon.Phase.RUNNING) {
      restartTimers();
    } else if (runState.hasPhysicalRobots() && now % LOOK_MILLIS == 0) {
      roster.members().forEach(member -> time(member, now));
    }
  }

  private void time(SeatedRobot member, long now) {
    if (member.held.isEmpty()) {
      heldSinceMillis.remove(member.seat);
    } else {
      heldSinceMillis.putIfAbsent(member.seat, now);
    }
    Optional<Traffic.Order> order = runState.traffic().order(member.seat.number);
    if (!member.isPresent() || !member.held.isEmpty()) {
      drives.suspend(member.name);
    } else if (order.isPresent()) {
      drives.observe(member.name, order.get(), member.percentDriven, now);
    } else {
      drives.finish(member.name, now);
    }
  }

  /** {@code late} are the seats that have long owed the run something other than a drive. */
  List<Overview.SeatStatus> seats(Set<Seat> late, boolean isDone) {
    return runState.seats().stream()
        .map(seat -> status(seat, late.contains(seat), isDone))
        .toList();
  }

  private Overview.SeatStatus status(Seat seat, boolean isLate, boolean isDone) {
    SeatedRobot member = roster.holder(seat);
    return new Overview.SeatStatus(
        seat.name,
        roster.presence(seat),
        isDone ? null : trouble(seat, member, isLate),
        Overview.Health.of(health.of(seat)),
        member == null || isDone ? null : silentMillis(member) / 1000,
        seat.isPhysical() ? position(seat, member).orElse(null) : null);
  }

  private long silentMillis(SeatedRobot member) {
    return beacons.nowMillis() - member.heardAtMillis;
  }

  private @Nullable Trouble trouble(Seat seat, @Nullable SeatedRobot member, boolean isLate) {
    long now = beacons.nowMillis();
    String fault = faults.get(seat);
    if (fault != null) {
      return new Trouble(Trouble.Kind.FAULTY, fault);
    }
    if (seat.isDisplaced()) {
      return new Trouble(Trouble.Kind.MOVED, places.advice(seat));
    }
    if (isLost(seat, member)) {
      return new Trouble(Trouble.Kind.LOST, adviceOnLoss(seat));
    }
    if (health.isLow(seat)) {
      return new Trouble(Trouble.Kind.LOW, health.advice(seat));
    }
    if (member == null) {
      return null;
    }
    if (!member.held.isEmpty() && now - heldSinceMillis.getOrDefault(seat, now) >= HELD_MILLIS) {
      return Trouble.held(member.name, member.held);
    }
    OptionalLong seconds = drives.overdueSeconds(member.name, now);
    if (seconds.isPresent()) {
      return overdue(seat, "has reported no progress for %d s".formatted(seconds.getAsLong()));
    }
    return isLate && now - drivingSinceMillis >= GRACE_MILLIS
        ? overdue(seat, "keeps the run waiting")
        : null;
  }

  private boolean isLost(Seat seat, @Nullable SeatedRobot member) {
    if (seat.name == null || (seat.hasTerminated() && !seat.isPhysical())) {
      return false;
    }
    // With no member, the run has been resumed, and its robot has yet to find the new clock.
    return member == null
        ? beacons.nowMillis() >= GRACE_MILLIS
        : member.isLost() || silentMillis(member) >= Trouble.SILENCE_MILLIS;
  }

  private String adviceOnLoss(Seat seat) {
    String spare =
        seat.needsBay()
            ? "take it off the floor and put a spare in a bay at " + placement.name(seat.node)
            : "start a spare at " + placement.name(seat.node);
    return "Robot '%s' %s cannot be heard. Restart it, or %s."
        .formatted(seat.label(), placement.whereabouts(seat), spare);
  }

  private Trouble overdue(Seat seat, String how) {
    return new Trouble(
        Trouble.Kind.OVERDUE,
        "Robot '%s' %s %s. See what holds it up. If it is stuck, put it in %s and restart it."
            .formatted(seat.label(), placement.whereabouts(seat), how, placement.bay(seat)));
  }

  private Optional<ReportedPosition> position(Seat seat, @Nullable SeatedRobot member) {
    Optional<Traffic.Order> order = runState.traffic().order(seat.number);
    if (order.isPresent()) {
      return ReportedPosition.on(layout, order.get(), member == null ? 0 : member.percentDriven);
    }
    if (seat.displaced != null && seat.displaced.hasNode()) {
      return Optional.of(ReportedPosition.at(seat.displaced.getNode()));
    }
    if (seat.selfParking) {
      return Optional.of(ReportedPosition.at(seat.node));
    }
    Place bay = placement.place(seat);
    return ReportedPosition.over(
        layout,
        seat.endsAtBar ? bay.toBuilder().clearBay().setEntryPort(seat.entryPort).build() : bay);
  }
}
