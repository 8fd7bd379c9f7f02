package dispersion.own;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.rig.Ended;
import dispersion.rig.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The examples pass {@code check-driver}, and each broken rule fails its own check. */
@Tag("slow")
class CheckDriverTest {
  @TempDir Path folder;
  @AutoClose OwnRobots robots;

  @BeforeEach
  void prepare() throws IOException {
    robots = new OwnRobots(folder);
  }

  private Ended check(String option, Object value) throws Exception {
    return robots.robotCommand(List.of("check-driver", option, value.toString())).end();
  }

  private static void assertPassed(Ended check) {
    assertThat(check.status()).as(check.err()).isZero();
    assertThat(check.err().lines().filter(line -> line.startsWith("ok "))).hasSize(12);
  }

  @Test
  void thePythonExamplePassesBehindChatter() throws Exception {
    assertPassed(check("--driver", "printf 'booting\\n\\377\\0'; echo; " + robots.python(2)));
  }

  @Test
  void theFirmwarePassesOnAnEmulatedAtmega328p() throws Exception {
    Path firmware = robots.compile("avr-gcc", "-mmcu=atmega328p", "-DMOVE_TICKS=31250u");
    robots.plugIn(
        "%s -machine uno -display none -monitor none -serial pty -bios %s"
            .formatted(Programs.require("qemu-system-avr"), firmware));

    assertPassed(check("--serial", robots.serialPort()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          reset    | self.greeted = False                   | self.greeted = True
          position | {entry} {self.junction}                | {self.junction}
          coin     | random.choice("HT")                    | "H"
          order    | int(go[1]), 0.0, 0.0                   | int(go[1]), 0.0, 1e18
          call-off | True, 0, None, ""                      | True, 0, self.port, ""
          .*last order | int(go[1]) != self.order and           | True and
          hold     | if line == "RUN" else 0.0              | if line == "RUN" else self.may_drive_until
          silence  | RUN_SECONDS = 0.5                      | RUN_SECONDS = 60
          way back | back.append((here, port))              | back.append((there, port))
          """)
  void aBrokenRuleFailsItsCheck(String name, String text, String replacement) throws Exception {
    Ended check = check("--driver", robots.python(2, text, replacement));

    assertThat(check.status()).isOne();
    assertThat(check.err().lines().filter(line -> line.startsWith("FAIL")))
        .as(check.err())
        .singleElement()
        .asString()
        .matches("FAIL  " + name + ".*");
  }

  @Test
  void aCommandThatIsNotThereIsNamed() throws Exception {
    Ended check = check("--driver", "no-such-driver");

    assertThat(check.status()).isEqualTo(2);
    assertThat(check.err()).contains("no-such-driver", "not found");
  }

  @ParameterizedTest
  @ValueSource(strings = {"robot.py", "firmware.c", "OwnRobot.java"})
  void theExamplesAreShort(String file) throws IOException {
    assertThat(Files.readAllLines(OwnRobots.EXAMPLES.resolve(file))).hasSizeLessThan(150);
  }
}
