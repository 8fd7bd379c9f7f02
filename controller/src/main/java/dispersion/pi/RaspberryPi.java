package dispersion.pi;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalInputProvider;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalOutputProvider;
import com.pi4j.plugin.linuxfs.provider.i2c.LinuxFsI2CProvider;
import com.pi4j.plugin.linuxfs.provider.pwm.LinuxFsPwmProvider;
import com.pi4j.plugin.linuxfs.provider.spi.LinuxFsSpiProvider;
import dispersion.device.Board;
import dispersion.device.DeviceException;
import dispersion.device.Time;
import dispersion.kit.Kit;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Raspberry Pi. Providers are added by hand, as Pi4J's detection picks mocks in silence. */
public final class RaspberryPi implements Board {
  private final Machine machine;
  private final RealTime time = new RealTime();
  private final HealthSampler health;
  private @Nullable Context pins;
  private @Nullable Context pwm;
  private MotorCutOff.@Nullable Watcher watcher;

  /** Throws if the machine is no Pi. Nothing is opened until it is asked for. */
  public RaspberryPi(Machine machine) {
    machine.requirePi();
    this.machine = machine;
    health = new HealthSampler(machine);
  }

  @Override
  public Context pins() {
    if (pins == null) {
      BoardDetection.assist(machine);
      try {
        pins =
            Pi4J.newContextBuilder()
                .noAutoDetect()
                .add(
                    GpioDDigitalInputProvider.newInstance(),
                    GpioDDigitalOutputProvider.newInstance(),
                    LinuxFsI2CProvider.newInstance(),
                    LinuxFsSpiProvider.newInstance())
                .build();
      } catch (LinkageError e) {
        throw new DeviceException(
            "Pi4J's native library does not load (%s). It needs 64-bit Raspberry Pi OS Bookworm or later."
                .formatted(e.getMessage()),
            e);
      }
    }
    // Pi4J drops a provider that fails to start, and only logs why.
    if (!pins.providers().exists(GpioDDigitalInputProvider.ID)) {
      throw new DeviceException(
          "No GPIO chip can be opened. Check that /dev/gpiochip0 exists, and that this user is in"
              + " the gpio group.");
    }
    return pins;
  }

  @Override
  public Context pwm() {
    if (pwm == null) {
      int chip =
          machine
              .pwmChip()
              .orElseThrow(
                  () ->
                      new DeviceException(
                          "Hardware PWM is off. 'dispersion-robot selftest' says what to add."));
      pwm =
          Pi4J.newContextBuilder()
              .noAutoDetect()
              .add(LinuxFsPwmProvider.newInstance(machine.pwmFolder().toString(), chip))
              .build();
    }
    return pwm;
  }

  @Override
  public Time time() {
    return time;
  }

  @Override
  public InputStream entropy() throws IOException {
    return new FileInputStream(machine.root().resolve("dev/hwrng").toFile());
  }

  @Override
  public void armCutOff(Kit.MotorWiring motors) {
    if (watcher != null) {
      return;
    }
    Optional<MotorCutOff> cutOff = MotorCutOff.of(machine, motors);
    if (cutOff.isPresent()) {
      // systemd sets this for the service.
      String runtimeFolder = System.getenv("RUNTIME_DIRECTORY");
      if (runtimeFolder != null) {
        cutOff.get().note(Path.of(runtimeFolder));
      }
      watcher = cutOff.get().watch();
    } else if (motors instanceof Kit.Pca9685) {
      System.err.println("Install i2c-tools, or the motors will run on if this program is killed.");
    }
  }

  @Override
  public OptionalInt wifiDbm() {
    return health.wifiDbm();
  }

  @Override
  public boolean isUnderVoltage() {
    return health.isUnderVoltage();
  }

  @Override
  public void close() {
    health.close();
    time.close();
    if (watcher != null) {
      watcher.close();
    }
    Stream.of(pins, pwm).filter(Objects::nonNull).forEach(Context::shutdown);
  }
}
