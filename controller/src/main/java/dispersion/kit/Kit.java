package dispersion.kit;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A checked kit profile. Pins are BCM numbers, and lengths run forward from the turning point. */
public record Kit(
    MotorWiring motors,
    Line line,
    Sonar sonar,
    Reader reader,
    int buttonPin,
    Lamp lamp,
    Optional<Battery> battery,
    Gait gait,
    Steering steering) {
  /** The profiles that come with the program. */
  public static final List<String> BUILT_IN = List.of("freenove-4wd", "two-wheeler");

  /** The chip that drives the wheels. */
  public sealed interface MotorWiring {}

  /** The two inputs of one H-bridge: PCA9685 channels, or pins. */
  public record Bridge(int forward, int reverse) {}

  /** A servo on a PCA9685 channel, and the pulse at which it is held. */
  public record Servo(int channel, int pulseMicros) {}

  public record Pca9685(
      int bus, int address, int hertz, List<Bridge> left, List<Bridge> right, List<Servo> servos)
      implements MotorWiring {}

  public record Tb6612(int leftPwmPin, Bridge left, int rightPwmPin, Bridge right, int standbyPin)
      implements MotorWiring {
    /** The hardware PWM channel behind pin 12 or 13. */
    public static int channel(int pwmPin) {
      return pwmPin - 12;
    }
  }

  /** The pins are left, middle and right. */
  public record Line(
      List<Integer> pins, boolean darkIsHigh, double aheadMetres, double spacingMetres) {}

  public record Sonar(int triggerPin, int echoPin, double stopMetres) {}

  /**
   * {@code select} numbers the device on its SPI bus, and {@code selectPin} is wired to its SDA.
   */
  public record Reader(int bus, int select, int selectPin, int gainDecibels, double aheadMetres) {
    /** The gains that an MFRC522's receiver has. */
    public static final List<Integer> GAINS_DECIBELS = List.of(18, 23, 33, 38, 43, 48);

    /** The chip's own, after a reset. */
    static final int USUAL_GAIN_DECIBELS = 33;

    /** By bus, the pins of its chip selects, unless the boot configuration moves them. */
    static final List<List<Integer>> USUAL_SELECT_PINS =
        List.of(List.of(8, 7), List.of(18, 17, 16));

    /** The line of the Pi's boot configuration that gives this device and pin. */
    public String bootLine() {
      String overlay = "dtoverlay=spi%d-%dcs".formatted(bus, bus == 0 ? 2 : select + 1);
      if (selectPin != USUAL_SELECT_PINS.get(bus).get(select)) {
        return "%s,cs%d_pin=%d".formatted(overlay, select, selectPin);
      }
      return bus == 0 ? "dtparam=spi=on" : overlay;
    }
  }

  public record Lamp(int pin, boolean isBuzzer) {}

  /**
   * The motors' battery, and the converter on I2C that measures it.
   *
   * @param fullScaleVolts the battery voltage that would give the converter's highest reading
   * @param fullVolts the voltage at which the profile's powers and speeds hold
   * @param lowVolts the voltage at rest below which the robot takes no further move
   */
  public record Battery(
      Chip adc,
      int bus,
      int address,
      int channel,
      double fullScaleVolts,
      double fullVolts,
      double lowVolts) {
    public enum Chip {
      ADS7830,
      PCF8591
    }
  }

  /**
   * By how much the two sides' powers differ when the line is half, and all, off centre. Wheels
   * that skid do not turn the robot at all below some difference, its <em>scrub</em>.
   */
  public record Steering(double gentle, double hard) {
    /** For a profile that names no gains. It suits any scrub from none to a little over this. */
    static final double USUAL_SCRUB = 0.3;

    private static final double GENTLE_SHARE = 0.3;
    private static final double HARD_SHARE = 0.8;
    private static final double LEAST_SPAN = 0.2;

    /** The gains that steer at fixed shares of the rate at which the robot spins. */
    public static Steering of(double scrub, double turnPower) {
      double span = Math.max(LEAST_SPAN, 2 * turnPower - scrub);
      return new Steering(scrub + GENTLE_SHARE * span, scrub + HARD_SHARE * span);
    }
  }

  /** The powers that the robot drives and turns at, and what it does at them. */
  public record Gait(
      double drivePower,
      double metresPerSecond,
      double trim,
      double turnPower,
      double degreesPerSecond) {}

  /** Reads a built-in profile by its name, or a file. */
  public static Kit open(String nameOrFile) {
    return parse(nameOrFile, Profile.text(nameOrFile));
  }

  /** Reads only the motors out of a profile, so that a mistake on another line does no harm. */
  public static MotorWiring openMotors(String nameOrFile) {
    String motorLines =
        Profile.text(nameOrFile)
            .lines()
            .map(line -> line.matches("\\W*(motors|(pca9685|tb6612)\\.[\\w.]+)\\W*=.*") ? line : "")
            .collect(Collectors.joining("\n"));
    return new KitReader(new Profile(nameOrFile, motorLines)).motors();
  }

  /** {@code source} names the text in errors. */
  public static Kit parse(String source, String text) {
    return new KitReader(new Profile(source, text)).read();
  }
}
