package dispersion.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KitTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-32BE", "windows-1252"})
  void aProfileAsAWordProcessorSavesItReadsAndChangesLikeTheCleanOne(
      String encoding, @TempDir Path folder) throws IOException {
    String typed =
        Profile.text("freenove-4wd")
            .replaceAll("(?m)^([\\w.]+) = ([^#\n]*[^#\\s])", "$1\u00a0=\u00a0\u201c$2\u201d")
            .replace("0.35", "0,35")
            .replace("\n", "\r\n");
    String file = Files.write(folder.resolve("kit.conf"), typed.getBytes(encoding)).toString();

    assertThat(Kit.open(file)).isEqualTo(Kit.open("freenove-4wd"));
    assertThat(Kit.openMotors(file)).isEqualTo(Kit.open("freenove-4wd").motors());
    String changed = Profile.with(Profile.text(file), Map.of("drive.speed", "0.3"));
    assertThat(Kit.parse("changed", changed).gait().metresPerSecond()).isEqualTo(0.3);
  }

  private static final String TWO_WHEELER = Profile.text("two-wheeler");

  @Test
  void theFreenoveHasItsMakersChannels() {
    Kit.Pca9685 chip = (Kit.Pca9685) Kit.open("freenove-4wd").motors();

    assertThat(chip.address()).isEqualTo(0x40);
    assertThat(chip.left()).containsExactly(new Kit.Bridge(1, 0), new Kit.Bridge(2, 3));
    assertThat(chip.right()).containsExactly(new Kit.Bridge(7, 6), new Kit.Bridge(5, 4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          button.pin = 26   | button.pin = 23    | 'button.pin' uses pin 23, which 'sonar.trigger' uses already
          button.pin = 26   | button.pin = 10    | 'button.pin' uses pin 10, which 'reader.bus' uses already
          sonar.echo        | sonar.ecco         | 'sonar.ecco' is not a key
          drive.trim = 0.0  | pca9685.bus = 1    | 'pca9685.bus' is not a key
          drive.trim = 0.0  | turn.rate = 90     | 'turn.rate' is set twice
          drive.trim = 0.0  | # nothing          | the key 'drive.trim' is missing
          drive.trim = 0.0  | drive.trim = 1/9   | takes a number from -0.3 to 0.3
          left.pwm = 12     | left.pwm = 4       | from 12 to 13
          version = 2       | version = 3        | this release reads versions 1 and 2
          version = 2       | version            | line 4: expected 'key = value'
          """)
  void aWrongProfileIsRefusedByName(String right, String wrong, String message) {
    assertThatThrownBy(() -> Kit.parse("kit.conf", TWO_WHEELER.replace(right, wrong)))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("kit.conf")
        .hasMessageContaining(message);
  }

  /** The file stays as it is, for every later release to open. */
  @Test
  void aProfileOfVersionOneOpens() {
    assertThat(Kit.open("src/test/resources/v1-kit.conf").gait())
        .isEqualTo(new Kit.Gait(0.45, 0.2, 0, 0.3, 85));
  }

  @Test
  void aProfileSavedOnWindowsIsTheSame() {
    assertThat(Kit.parse("kit", "\uFEFF" + TWO_WHEELER.replace("\n", "\r\n")))
        .isEqualTo(Kit.open("two-wheeler"));
  }

  @Test
  void newValuesLeaveTheCommentsAlone() {
    assertThat(Profile.with("a.b = 1  # why\nc = 2\n", Map.of("a.b", "3")))
        .isEqualTo("a.b = 3  # why\nc = 2\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          battery.adc = ads7830  | # nothing              | the key 'battery.adc' is missing
          battery.adc = ads7830  | battery.adc = ads1115  | must be ads7830 or pcf8591
          battery.low = 7.0      | battery.low = 8.4      | takes a number from 5.0 to 7.9
          battery.scale = 9.9    | battery.scale = 3.3    | takes a number from 8.4
          pca9685.address = 0x40 | pca9685.address = 0x48 | is the address of the PCA9685
          """)
  void aWrongBatteryIsRefusedByName(String right, String wrong, String message) {
    assertThatThrownBy(() -> Kit.parse("kit", Profile.text("freenove-4wd").replace(right, wrong)))
        .hasMessageContaining(message);
  }

  /** Its connection board covers header pins 1 to 20, and so these BCM pins. */
  @Test
  void whatIsAddedToTheFreenoveUsesNoPinUnderItsBoard() {
    Kit kit = Kit.open("freenove-4wd");

    assertThat(List.of(kit.reader().selectPin(), kit.buttonPin()))
        .doesNotContain(2, 3, 4, 14, 15, 17, 18, 27, 22, 23, 24, 10);
    assertThat(kit.reader().bus()).isOne();
  }

  @Test
  void aFreenoveProfileWithoutTheNewerKeysKeepsItsPinAndGainAndDrivesNoServo() {
    String older =
        Profile.text("freenove-4wd")
            .replaceAll("(?m)^(reader.pin|reader.gain|pca9685.servos).*", "");

    Kit kit = Kit.parse("kit.conf", older);

    assertThat(kit.reader()).isEqualTo(new Kit.Reader(1, 0, 18, 33, 0.05));
    assertThat(((Kit.Pca9685) kit.motors()).servos()).isEmpty();
  }

  /** The overlays' names and parameters are those of Raspberry Pi's overlays README. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 | 1 | 7  | dtparam=spi=on
          0 | 0 | 5  | dtoverlay=spi0-2cs,cs0_pin=5
          1 | 0 | 18 | dtoverlay=spi1-1cs
          1 | 1 | 16 | dtoverlay=spi1-2cs,cs1_pin=16
          """)
  void aSelectPinHasItsBootLine(int bus, int select, int pin, String line) {
    assertThat(new Kit.Reader(bus, select, pin, 33, 0.05).bootLine()).isEqualTo(line);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          reader.pin        | 26     | 'button.pin' uses pin 26, which 'reader.pin' uses already
          reader.gain       | 40     | 'reader.gain' must be 18 or 23 or 33 or 38 or 43 or 48
          pca9685.servos    | 7/1500 | uses channel 7, which 'pca9685.right' uses already
          pca9685.servos    | 8/90   | from 500 to 2500
          pca9685.servos    | 8, 9   | as in 8/1500
          pca9685.frequency | 1000   | 'pca9685.servos' needs a pca9685.frequency of 50
          """)
  void aWrongReaderOrServoIsRefusedByName(String key, String value, String message) {
    String text = Profile.with(Profile.text("freenove-4wd"), Map.of(key, value));

    assertThatThrownBy(() -> Kit.parse("kit.conf", text)).hasMessageContaining(message);
  }
}
