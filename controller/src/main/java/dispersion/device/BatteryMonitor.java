package dispersion.device;

import dispersion.kit.Kit;
import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;

/**
 * Follows a battery's voltage. A load only ever pulls that down, so the estimate is the second
 * highest of the latest readings: neither a dip nor one wild reading moves it. Whether the battery
 * is too low is judged only with the motors off.
 *
 * <p>One thread at a time may take readings, and any may ask for the status.
 */
public final class BatteryMonitor {
  /**
   * What is known of the battery.
   *
   * @param volts empty if the kit has no converter, or its readings cannot be used
   * @param problem why they cannot be used, and what to check; or else empty
   */
  public record Status(OptionalDouble volts, boolean isLow, String problem) {
    public static final Status UNKNOWN = new Status(OptionalDouble.empty(), false, "");
  }

  private static final int WINDOW = 8;
  private static final int DRIVING_PERIOD_MILLIS = 250;

  /** Enough to outvote those taken under load, and too few for one moment to fill the window. */
  private static final int READINGS_AT_REST = 3;

  /** Cells regain some voltage as they rest. Only a change of battery lifts it by this factor. */
  private static final double RECOVERY = 1.05;

  /** Outside these shares of a full battery's voltage, the profile or the wiring is wrong. */
  private static final double LEAST_BELIEVABLE = 0.5;

  private static final double MOST_BELIEVABLE = 1.15;

  private final Adc adc;
  private final Kit.Battery battery;
  private final Time time;
  private final double[] readings = new double[WINDOW];
  private int next;
  private long readAtMillis;
  private String failure = "";
  private volatile Status status = Status.UNKNOWN;
  private volatile double powerFactor = 1;

  /** The motors must be off. */
  public BatteryMonitor(Adc adc, Kit.Battery battery, Time time) {
    this.adc = adc;
    this.battery = battery;
    this.time = time;
    read(WINDOW, true);
  }

  /** May be called at every control tick, and takes a reading when one is due. */
  public void readWhileDriving() {
    if (time.millis() - readAtMillis >= DRIVING_PERIOD_MILLIS) {
      read(1, false);
    }
  }

  /** The motors must be off. */
  public void readAtRest() {
    read(READINGS_AT_REST, true);
  }

  public Status status() {
    return status;
  }

  /**
   * The factor by which a power must grow to drive a motor as it would on a full battery. While the
   * voltage is unknown, it stays as it was.
   */
  public double powerFactor() {
    return powerFactor;
  }

  private void read(int count, boolean atRest) {
    readAtMillis = time.millis();
    for (int taken = 0; taken < count; taken++) {
      readings[next] = readOnce();
      next = (next + 1) % WINDOW;
    }
    double[] sorted = Arrays.stream(readings).filter(volts -> volts >= 0).sorted().toArray();
    if (sorted.length < WINDOW / 2) {
      status = new Status(OptionalDouble.empty(), status.isLow(), failure);
    } else {
      updateLevel(sorted[sorted.length - 2], atRest);
    }
  }

  /** A robot drives on without its converter, so a failed reading is only marked, as negative. */
  private double readOnce() {
    try {
      return adc.volts();
    } catch (DeviceException e) {
      failure = String.valueOf(e.getMessage());
      return -1;
    }
  }

  private void updateLevel(double volts, boolean atRest) {
    double share = volts / battery.fullVolts();
    if (share < LEAST_BELIEVABLE || share > MOST_BELIEVABLE) {
      String problem =
          String.format(
              Locale.ROOT,
              "Its battery reads far %s the %.1f V of a full one. Check the motors' switch, and"
                  + " battery.adc and battery.scale in its profile.",
              share < 1 ? "below" : "above",
              battery.fullVolts());
      status = new Status(OptionalDouble.empty(), status.isLow(), problem);
      return;
    }
    double limit = battery.lowVolts() * (status.isLow() ? RECOVERY : 1);
    status = new Status(OptionalDouble.of(volts), atRest ? volts < limit : status.isLow(), "");
    powerFactor = 1 / share;
  }
}
