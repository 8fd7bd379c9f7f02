package dispersion.clock;

import dispersion.proto.Health;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Follows what seated robots report of their batteries, Wi-Fi and supplies, and tells the operator.
 * A robot whose battery is too low is given no further move. It still takes its turns, so the run
 * waits for it only when it is <em>stranded</em>: due to move, and not under way.
 */
final class HealthMonitor {
  private static final int WEAK_WIFI_DBM = -78;

  /** A signal or a supply at its limit comes and goes. It is named no more often than this. */
  private static final int REPEAT_MILLIS = 120_000;

  private enum Warning {
    WEAK_WIFI,
    UNDER_VOLTAGE
  }

  private record Told(String robot, Warning warning) {}

  private final RunState runState;
  private final Placement placement;
  private final BeaconSender beacons;
  private final Consumer<String> notices;
  private final Map<Seat, Health> latest = new HashMap<>();
  private final Set<Seat> low = new LinkedHashSet<>();
  private final Map<Told, Long> toldAtMillis = new HashMap<>();

  HealthMonitor(
      RunState runState, Placement placement, BeaconSender beacons, Consumer<String> notices) {
    this.runState = runState;
    this.placement = placement;
    this.beacons = beacons;
    this.notices = notices;
  }

  /** Takes a report from the robot that holds the seat. */
  void hear(Seat seat, Health health) {
    String problem = health.getBatteryProblem();
    if (!problem.isEmpty() && !problem.equals(of(seat).getBatteryProblem())) {
      notices.accept("Robot '%s' says: %s".formatted(seat.label(), problem));
    }
    latest.put(seat, health);
    if (!health.getBatteryLow()) {
      low.remove(seat);
    } else if (low.add(seat)) {
      notices.accept(advice(seat));
    }
    if (health.getUnderVoltage()) {
      warn(
          seat,
          Warning.UNDER_VOLTAGE,
          "has too low a voltage at its Pi, which may restart. Check its battery and its 5 V"
              + " supply.");
    }
    if (health.hasWifiDbm() && health.getWifiDbm() <= WEAK_WIFI_DBM) {
      warn(
          seat,
          Warning.WEAK_WIFI,
          "has a weak Wi-Fi signal, of %d dBm. Bring the access point nearer."
              .formatted(health.getWifiDbm()));
    }
  }

  boolean isLow(Seat seat) {
    return low.contains(seat);
  }

  Health of(Seat seat) {
    return latest.getOrDefault(seat, Health.getDefaultInstance());
  }

  Map<String, Overview.Health> byRobot() {
    Map<String, Overview.Health> reports = new TreeMap<>();
    latest.forEach((seat, health) -> reports.put(seat.label(), Overview.Health.of(health)));
    reports.values().removeIf(Overview.Health.UNKNOWN::equals);
    return reports;
  }

  /** The seats that a spare may have although their robots answer. */
  List<Seat> replaceable() {
    return low.stream().filter(seat -> seat.isParked() && !seat.hasTerminated()).toList();
  }

  List<Seat> stranded() {
    return low.isEmpty() ? List.of() : replaceable().stream().filter(runState::isMoving).toList();
  }

  /** What to do about a seat's robot if its battery is too low; or else empty. */
  String advice(Seat seat) {
    return low.contains(seat) ? "Robot '%s' %s".formatted(seat.label(), lowBattery(seat)) : "";
  }

  private String lowBattery(Seat seat) {
    String state = "has too low a battery" + volts(of(seat));
    if (seat.hasTerminated()) {
      return state + ". It has terminated, and need not drive again.";
    }
    return "%s, and %s. Change its battery, or put a spare in a bay at %s."
        .formatted(
            state,
            seat.grantedBay == Seat.NO_BAY
                ? "stays in " + placement.bay(seat)
                : "will park after this move",
            placement.name(
                seat.grantedBay == Seat.NO_BAY ? seat.node : runState.destination(seat)));
  }

  /** Why a robot without a seat gets none. */
  static String unfit(String robot, Health health) {
    return "Robot '%s' has too low a battery to take a seat%s. Change its battery."
        .formatted(robot, volts(health));
  }

  private static String volts(Health health) {
    return health.hasBatteryMillivolts()
        ? String.format(Locale.ROOT, " (%.1f V)", health.getBatteryMillivolts() / 1000.0)
        : "";
  }

  private void warn(Seat seat, Warning warning, String words) {
    Told told = new Told(seat.label(), warning);
    Long last = toldAtMillis.get(told);
    if (last == null || beacons.nowMillis() - last >= REPEAT_MILLIS) {
      toldAtMillis.put(told, beacons.nowMillis());
      notices.accept("Robot '%s' %s".formatted(seat.label(), words));
    }
  }
}
