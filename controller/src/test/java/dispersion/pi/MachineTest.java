package dispersion.pi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import com.pi4j.io.pwm.Pwm;
import com.pi4j.io.pwm.PwmConfig;
import com.pi4j.io.pwm.PwmType;
import dispersion.BadInputException;
import dispersion.command.Shell;
import dispersion.device.Board;
import dispersion.device.DeviceException;
import dispersion.kit.Kit;
import dispersion.robot.DispersionRobot;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MachineTest {
  @TempDir Path root;

  private void file(String name, String content) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Files.writeString(root.resolve(name), content);
  }

  private Machine pi(String model, String chip) throws IOException {
    file("proc/device-tree/model", model + "\0");
    file("proc/device-tree/compatible", "raspberrypi\0brcm," + chip + "\0");
    return new Machine(root);
  }

  @Test
  void offAPiRunSaysSoInOneSentence() {
    StringWriter err = new StringWriter();
    DispersionRobot program =
        new DispersionRobot(
            new Machine(root), RaspberryPi::new, new BufferedReader(Reader.nullReader()));

    assertThat(
            Shell.run(program, new PrintWriter(Writer.nullWriter()), new PrintWriter(err), "run"))
        .isOne();
    assertThat(err.toString().lines())
        .singleElement()
        .asString()
        .startsWith("This computer is not a Raspberry Pi")
        .containsOnlyOnce(".");
  }

  @Test
  void runNamesTheOverlayBehindADeviceThatDoesNotOpen() throws IOException {
    Board board = mock(Board.class);
    when(board.pins()).thenThrow(new DeviceException("I2C bus 1 cannot be opened."));
    DispersionRobot program =
        new DispersionRobot(
            pi("Raspberry Pi 4 Model B", "bcm2711"),
            machine -> board,
            new BufferedReader(Reader.nullReader()));
    StringWriter said = new StringWriter();
    PrintWriter out = new PrintWriter(said);

    assertThat(Shell.run(program, out, out, "run", "--kit", "freenove-4wd", "--name", "red"))
        .isOne();

    assertThat(said.toString()).contains("Add 'dtparam=i2c_arm=on'");
    verify(board).close();
  }

  @Test
  void theFirstZeroIsRefused() throws IOException {
    assertThatThrownBy(pi("Raspberry Pi Zero W Rev 1.1", "bcm2835")::requirePi)
        .hasMessageContaining("Zero 2 W");
  }

  @Test
  void a32BitSystemIsRefusedInOneSentence() throws IOException {
    Machine pi = pi("Raspberry Pi 4 Model B", "bcm2711");

    pi.requirePi("aarch64");
    assertThatThrownBy(() -> pi.requirePi("arm"))
        .isInstanceOf(BadInputException.class)
        .message()
        .contains("64-bit Raspberry Pi OS")
        .containsOnlyOnce(".");
  }

  @Test
  void eachMissingOverlayComesWithItsLine() throws IOException {
    Machine pi = pi("Raspberry Pi 4 Model B", "bcm2711");
    file("proc/cmdline", "console=serial0,115200 console=tty1");

    assertThat(String.join("\n", pi.missingOverlays(Kit.open("freenove-4wd"))))
        .contains("dtparam=i2c_arm=on", "'dtoverlay=spi1-1cs,cs0_pin=16'", "serial console");
    file("dev/spidev0.0", "");
    assertThat(pi.missingOverlays(Kit.open("two-wheeler")))
        .singleElement()
        .asString()
        .contains("pwm-2chan");
  }

  /** The lines are as the kernel's {@code net/wireless/wext-proc.c} prints them. */
  @Test
  void theWifiSignalIsThatOfTheConnectedInterface() throws IOException {
    String idle =
        """
        Inter-| sta-|   Quality        |   Discarded packets               | Missed | WE
         face | tus | link level noise |  nwid  crypt   frag  retry   misc | beacon | 22
         wlan1: 0000    0     0     0        0      0      0      0      0        0
         wlan2: 0000    0  -256  -256        0      0      0      0      0        0
        """;
    Machine pi = new Machine(root);
    assertThat(pi.wifiDbm()).isEmpty();
    file("proc/net/wireless", idle);
    assertThat(pi.wifiDbm()).isEmpty();

    file(
        "proc/net/wireless",
        idle + " wlan0: 0000   49.  -61.  -256        0      0      0      3      0        0\n");

    assertThat(pi.wifiDbm()).hasValue(-61);
  }

  /** The names are those of the kernel's {@code drivers/hwmon/raspberrypi-hwmon.c}. */
  @Test
  void underVoltageIsTheAlarmOfThePisOwnSensor() throws IOException {
    Machine pi = new Machine(root);
    assertThat(pi.isUnderVoltage()).isFalse();
    file("sys/class/hwmon/hwmon0/name", "ina219\n");
    file("sys/class/hwmon/hwmon0/in0_lcrit_alarm", "1\n");
    file("sys/class/hwmon/hwmon1/name", "rpi_volt\n");
    file("sys/class/hwmon/hwmon1/in0_lcrit_alarm", "0\n");
    assertThat(pi.isUnderVoltage()).isFalse();

    file("sys/class/hwmon/hwmon1/in0_lcrit_alarm", "1\n");

    assertThat(pi.isUnderVoltage()).isTrue();
  }

  @Test
  void onAPi5TheRealPwmProviderDrivesTheHeadersChip() throws IOException {
    Machine pi = pi("Raspberry Pi 5 Model B", "bcm2712");
    String header = "sys/devices/1f00098000.pwm/pwmchip2/";
    file("sys/class/pwm/pwmchip0/npwm", "2");
    file(header + "npwm", "4");
    for (String attribute : List.of("period", "duty_cycle", "enable", "polarity")) {
      file(header + "pwm1/" + attribute, "0");
    }
    Files.createSymbolicLink(root.resolve("sys/class/pwm/pwmchip2"), root.resolve(header));

    try (Board board = new RaspberryPi(pi)) {
      PwmConfig config =
          Pwm.newConfigBuilder(board.pwm())
              .id("right")
              .address(1)
              .pwmType(PwmType.HARDWARE)
              .build();
      board.pwm().pwm().create(config).on(40, 20_000);
      assertThat(root.resolve(header + "pwm1/duty_cycle")).content().startsWith("20000");
      file(header + "unexport", "");
    }
  }
}
