package dispersion.device;

import com.pi4j.io.gpio.digital.DigitalInput;
import java.util.List;
import java.util.stream.Stream;

/** Three digital reflectance sensors in a row. They are polled, as Pi4J's listeners miss edges. */
public final class LineSensors {
  /** A change shows after this many samples. At 2% wrong readings, a false one is 1 in 10^10. */
  public static final int LAG_SAMPLES = 6;

  /** Which sensors are over tape. */
  public record View(boolean left, boolean middle, boolean right) {
    public boolean isBar() {
      return left && middle && right;
    }

    public boolean isBlank() {
      return !left && !middle && !right;
    }
  }

  private final List<DigitalInput> pins;
  private final boolean darkIsHigh;
  private final List<Debounced> levels =
      Stream.generate(() -> new Debounced(LAG_SAMPLES)).limit(3).toList();

  /** The pins are left, middle and right. */
  public LineSensors(List<DigitalInput> pins, boolean darkIsHigh) {
    this.pins = pins;
    this.darkIsHigh = darkIsHigh;
  }

  public View sample() {
    return new View(isDark(0), isDark(1), isDark(2));
  }

  private boolean isDark(int sensor) {
    return levels.get(sensor).update(pins.get(sensor).state().isHigh() == darkIsHigh);
  }
}
