package dispersion.device;

import com.pi4j.io.i2c.I2C;
import dispersion.kit.Kit;
import java.util.Arrays;

/** H-bridges behind a PCA9685, with one PWM channel for each direction of each motor. */
public final class Pca9685Motors implements Motors {
  private static final int MODE1 = 0x00;
  private static final int LED0_ON_L = 0x06;
  private static final int ALL_LED_OFF_H = 0xFD;
  private static final int PRE_SCALE = 0xFE;

  private static final int SLEEP = 0x10;
  private static final int AUTO_INCREMENT = 0x20;
  private static final int FULL_OFF = 0x10;

  private static final int STEPS = 4096;
  private static final double OSCILLATOR_HERTZ = 25e6;
  private static final int OSCILLATOR_START_MICROS = 500;

  private final I2C chip;
  private final Kit.Pca9685 wiring;

  /** What each channel holds. The bus is slow, so only changes are sent. */
  private final int[] steps = new int[16];

  /** Leaves the motors off. */
  public Pca9685Motors(I2C chip, Kit.Pca9685 wiring, Time time) {
    this.chip = chip;
    this.wiring = wiring;
    stop();
    // The prescaler can be written only while the oscillator sleeps.
    int prescale = (int) Math.round(OSCILLATOR_HERTZ / (STEPS * wiring.hertz())) - 1;
    write(MODE1, SLEEP);
    write(PRE_SCALE, prescale);
    write(MODE1, AUTO_INCREMENT);
    time.sleepMicros(OSCILLATOR_START_MICROS);
    if (chip.readRegister(PRE_SCALE) != prescale) {
      throw new DeviceException(
          "The chip at I2C address 0x%02x is not a PCA9685. Check pca9685.address."
              .formatted(wiring.address()));
    }
  }

  @Override
  public void drive(double left, double right) {
    wiring.left().forEach(bridge -> drive(bridge, left));
    wiring.right().forEach(bridge -> drive(bridge, right));
  }

  private void drive(Kit.Bridge bridge, double power) {
    // The idle input goes low first, or the motor would brake for a moment.
    set(power < 0 ? bridge.forward() : bridge.reverse(), 0);
    set(
        power < 0 ? bridge.reverse() : bridge.forward(),
        (int) Math.round(Math.min(1, Math.abs(power)) * (STEPS - 1)));
  }

  private void set(int channel, int highSteps) {
    if (steps[channel] != highSteps) {
      // The output rises at step 0 and falls at the given one. The two must never be equal.
      write(
          LED0_ON_L + 4 * channel,
          0,
          0,
          highSteps & 0xFF,
          highSteps == 0 ? FULL_OFF : highSteps >> 8);
      steps[channel] = highSteps;
    }
  }

  @Override
  public void stop() {
    write(ALL_LED_OFF_H, FULL_OFF);
    Arrays.fill(steps, 0);
  }

  private void write(int register, int... values) {
    byte[] bytes = Bytes.of(values);
    try {
      if (chip.writeRegister(register, bytes, 0, bytes.length) < 0) {
        throw new IllegalStateException("The write was not acknowledged.");
      }
    } catch (RuntimeException e) {
      throw new DeviceException(
          "The PCA9685 at I2C address 0x%02x does not answer. Check the motor board's switch and battery."
              .formatted(wiring.address()),
          e);
    }
  }
}
