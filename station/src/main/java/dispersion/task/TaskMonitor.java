package dispersion.task;

import dispersion.clock.BeaconSender;
import dispersion.clock.DriveTimer;
import dispersion.clock.Overview;
import dispersion.clock.ReportedPosition;
import dispersion.clock.Trouble;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Works out for the operator where each robot of a task is, and whether it is in trouble. */
final class TaskMonitor {
  /** A robot gives way for a moment, so one hello does not count. */
  private static final int HELD_HELLOS = 3;

  private final Fleet fleet;
  private final BeaconSender beacons;
  private final DriveTimer drives;
  private final Map<String, String> requests = new HashMap<>();

  TaskMonitor(Fleet fleet, BeaconSender beacons) {
    this.fleet = fleet;
    this.beacons = beacons;
    drives = new DriveTimer(fleet.layout);
  }

  void onRequest(Robot robot, String advice) {
    requests.put(robot.name, advice);
  }

  void clearRequests() {
    requests.clear();
  }

  void restartTimers() {
    drives.restart();
  }

  /** To be called about twice a second. */
  void time(boolean mayDrive) {
    for (Robot robot : fleet.robots()) {
      if (!mayDrive || robot.isInterrupted || robot.heldHellos > 0) {
        drives.suspend(robot.name);
      } else if (fleet.hasTrips(robot)) {
        drives.observe(robot.name, fleet.order(robot), 0, beacons.nowMillis());
      } else {
        drives.finish(robot.name, beacons.nowMillis());
      }
    }
  }

  /** Brings a seat of the run before up to date, if its robot takes part in the task. */
  Overview.SeatStatus update(Overview.SeatStatus status, boolean isOver) {
    Robot robot = Optional.ofNullable(status.name()).flatMap(fleet::named).orElse(null);
    if (robot == null) {
      return status;
    }
    long silentMillis = beacons.nowMillis() - robot.heardAtMillis;
    return new Overview.SeatStatus(
        robot.name,
        robot.isHeard ? Overview.Presence.PRESENT : Overview.Presence.LOST,
        isOver ? null : trouble(robot, silentMillis),
        Overview.Health.of(robot.hello.getHealth()),
        isOver ? null : silentMillis / 1000,
        position(robot).orElse(status.position()));
  }

  private @Nullable Trouble trouble(Robot robot, long silentMillis) {
    String request = requests.get(robot.name);
    if (request != null) {
      return new Trouble(robot.isLow() ? Trouble.Kind.LOW : Trouble.Kind.FAULTY, request);
    }
    if (!robot.isHeard || silentMillis >= Trouble.SILENCE_MILLIS) {
      return new Trouble(
          Trouble.Kind.LOST, robot + " cannot be heard. Check its battery and its Wi-Fi.");
    }
    if (robot.heldHellos >= HELD_HELLOS) {
      return Trouble.held(robot.name, robot.hello.getHeld());
    }
    OptionalLong seconds = drives.overdueSeconds(robot.name, beacons.nowMillis());
    return seconds.isEmpty()
        ? null
        : new Trouble(
            Trouble.Kind.OVERDUE,
            "%s has reported no progress for %d s. See what holds it up, or restart it."
                .formatted(robot, seconds.getAsLong()));
  }

  private Optional<ReportedPosition> position(Robot robot) {
    return fleet.hasTrips(robot) && !robot.isInterrupted
        ? ReportedPosition.on(fleet.layout, fleet.order(robot), 0)
        : Optional.ofNullable(robot.place).flatMap(tag -> ReportedPosition.over(fleet.layout, tag));
  }
}
