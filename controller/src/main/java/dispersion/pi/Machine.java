package dispersion.pi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.BadInputException;
import dispersion.device.DeviceException;
import dispersion.kit.Kit;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What Linux says of the computer, read from the files under {@code root}. */
public record Machine(Path root) {
  /** The Pi 5's PWM block on the header. Its number in sysfs changes between kernels. */
  private static final String RP1_PWM = "1f00098000.pwm";

  /**
   * An interface's name, status, link quality and level. One that is not connected has no level.
   */
  private static final Pattern WIFI_LEVEL =
      Pattern.compile("(?m)^ *\\S+: \\p{XDigit}{4} +\\d+\\.? +(-(?:1\\d\\d|\\d\\d?))[. ]");

  public static Machine thisOne() {
    return new Machine(Path.of("/"));
  }

  /**
   * Throws, in one sentence, unless this is a Pi that Pi4J can drive. A Pi that never will is bad
   * input, after which the service is not restarted.
   */
  public void requirePi() {
    requirePi(System.getProperty("os.arch"));
  }

  /** It goes by Java's architecture, as the 32-bit system may run on a 64-bit kernel. */
  void requirePi(String javaArchitecture) {
    String model = read("proc/device-tree/model");
    if (!model.startsWith("Raspberry Pi")) {
      throw new DeviceException(
          "This computer is not a Raspberry Pi, so it has no kit to drive; give --driver, --serial"
              + " or --manual for another robot, or try 'dispersion run TRACK --hardware"
              + " emulated'.");
    }
    if (read("proc/device-tree/compatible").contains("bcm2835")) {
      throw new BadInputException(
          "Pi4J's GPIO library does not run on this %s; use a Zero 2 W, or a Pi 3 or later."
              .formatted(model));
    }
    // Pi4J passes ioctl a 64-bit request, which shifts its arguments on 32-bit ARM.
    if (!javaArchitecture.contains("64")) {
      throw new BadInputException(
          "Pi4J cannot open SPI on a 32-bit system; write 64-bit Raspberry Pi OS to the card.");
    }
  }

  /** What the kit needs from the boot configuration and lacks, each with the line to add. */
  public List<String> missingOverlays(Kit kit) {
    List<String> missing = new ArrayList<>();
    if (kit.motors() instanceof Kit.Pca9685 chip && !exists("dev/i2c-" + chip.bus())) {
      missing.add(
          advice(
                  "I2C bus " + chip.bus(),
                  chip.bus() == 1 ? "dtparam=i2c_arm=on" : "dtparam=i2c_vc=on")
              + " The module i2c-dev must be in /etc/modules.");
    }
    if (kit.motors() instanceof Kit.Tb6612 && pwmChip().isEmpty()) {
      missing.add(advice("Hardware PWM", "dtoverlay=pwm-2chan,pin=12,func=4,pin2=13,func2=4"));
    }
    Kit.Reader reader = kit.reader();
    if (!exists("dev/spidev%d.%d".formatted(reader.bus(), reader.select()))) {
      missing.add(advice("SPI bus " + reader.bus(), reader.bootLine()));
    }
    boolean usesUartPins = kit.line().pins().contains(14) || kit.line().pins().contains(15);
    if (usesUartPins
        && read("proc/cmdline").matches("(?s).*console=(serial0|ttyS0|ttyAMA0)\\b.*")) {
      missing.add(
          "The serial console holds pins 14 and 15. Turn it off with 'sudo raspi-config', and"
              + " reboot.");
    }
    return missing;
  }

  /** The Java processes with that main class, but for this one. */
  public List<ProcessHandle> othersRunning(String mainClass) {
    return ProcessHandle.allProcesses()
        .filter(process -> !process.equals(ProcessHandle.current()))
        .filter(
            process ->
                read("proc/" + process.pid() + "/cmdline")
                    .matches("\\S*java .* " + Pattern.quote(mainClass) + " .*"))
        .toList();
  }

  /** Whether this process's standard input is a terminal. */
  public boolean hasKeyboard() {
    try {
      return Files.readSymbolicLink(root.resolve("proc/self/fd/0"))
          .toString()
          .matches("/dev/(pts|tty).*");
    } catch (IOException notLinux) {
      return false;
    }
  }

  /** The signal of the best connected Wi-Fi interface. */
  OptionalInt wifiDbm() {
    return WIFI_LEVEL
        .matcher(read("proc/net/wireless"))
        .results()
        .mapToInt(level -> Integer.parseInt(level.group(1)))
        .max();
  }

  /** Whether the firmware saw an under-voltage in the two seconds before the kernel last asked. */
  boolean isUnderVoltage() {
    try (Stream<Path> sensors = Files.list(root.resolve("sys/class/hwmon"))) {
      return sensors
          .map(sensor -> "sys/class/hwmon/" + sensor.getFileName())
          .filter(sensor -> read(sensor + "/name").equals("rpi_volt"))
          .anyMatch(sensor -> read(sensor + "/in0_lcrit_alarm").equals("1"));
    } catch (IOException | UncheckedIOException noSensors) {
      return false;
    }
  }

  /** Whether the header's pins are on an RP1 chip, as on a Pi 5. */
  boolean hasRp1() {
    return read("proc/device-tree/compatible").contains("bcm2712");
  }

  Path pwmFolder() {
    return root.resolve("sys/class/pwm");
  }

  /** The number of the PWM chip behind pins 12 and 13. */
  OptionalInt pwmChip() {
    try (Stream<Path> chips = Files.list(pwmFolder())) {
      for (Path chip : chips.sorted().toList()) {
        if (!hasRp1() || chip.toRealPath().toString().contains(RP1_PWM)) {
          return OptionalInt.of(
              Integer.parseInt(chip.getFileName().toString().replace("pwmchip", "")));
        }
      }
      return OptionalInt.empty();
    } catch (IOException noPwm) {
      return OptionalInt.empty();
    }
  }

  private static String advice(String what, String line) {
    return "%s is off. Add '%s' to /boot/firmware/config.txt, and reboot.".formatted(what, line);
  }

  private boolean exists(String file) {
    return Files.exists(root.resolve(file));
  }

  private String read(String file) {
    try {
      return new String(Files.readAllBytes(root.resolve(file)), UTF_8).replace('\0', ' ').strip();
    } catch (IOException absent) {
      return "";
    }
  }
}
