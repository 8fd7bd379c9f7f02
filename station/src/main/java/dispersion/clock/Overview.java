package dispersion.clock;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fleet at one moment, for an operator. Immutable.
 *
 * @param detail why the run failed, or what is wrong that is no one robot's fault; or else empty
 * @param activity whom the run waits for, or what a task is doing; or else empty
 * @param request what the operator must see to before letting the run go on; or else empty
 * @param seats one for each seat, in order
 */
public record Overview(
    Mode mode,
    String detail,
    String activity,
    String request,
    double paceSeconds,
    List<SeatStatus> seats,
    List<Spare> spares) {
  /** What the clock is doing. */
  public enum Mode {
    JOINING,
    /** Real robots have joined, and the operator has not started the run. */
    READY,
    RUNNING,
    PAUSED,
    HALTED,
    DONE,
    FAILED
  }

  /** How it stands with a seat's robot. */
  public enum Presence {
    EXPECTED,
    PRESENT,
    LOST
  }

  /**
   * One seat.
   *
   * @param name null until a robot has taken it
   * @param trouble null while all is well, however long its robot drives
   * @param silentSeconds the time since its robot was last heard; null if that is not known
   * @param position null unless its robot is a physical one, whose place is known
   */
  public record SeatStatus(
      @Nullable String name,
      Presence presence,
      @Nullable Trouble trouble,
      Health health,
      @Nullable Long silentSeconds,
      @Nullable ReportedPosition position) {}

  /** A robot without a seat, and where it stands if it is a physical one. */
  public record Spare(String name, String place, Health health) {}

  /** What a robot last reported of itself. A figure that it cannot measure is null. */
  public record Health(
      @Nullable Double batteryVolts,
      boolean batteryLow,
      @Nullable Integer wifiDbm,
      boolean underVoltage) {
    public static final Health UNKNOWN = new Health(null, false, null, false);

    public static Health of(dispersion.proto.Health report) {
      return new Health(
          report.hasBatteryMillivolts() ? report.getBatteryMillivolts() / 1000.0 : null,
          report.getBatteryLow(),
          report.hasWifiDbm() ? report.getWifiDbm() : null,
          report.getUnderVoltage());
    }
  }
}
