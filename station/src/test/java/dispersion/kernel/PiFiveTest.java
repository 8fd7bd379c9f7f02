package dispersion.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.workshop.TagWriter;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The two-wheeler, whose motors need PWM, on the Pi whose chips have other names and numbers. */
class PiFiveTest extends RobotLifeTest {
  PiFiveTest() {
    super("pi-5", "two-wheeler");
  }

  @Test
  @Order(3)
  void tagsAreWritten() throws Exception {
    pi.run(
        "dispersion-robot write-tags /mnt/floor.html",
        prompt -> {
          robot.holdBlankTagToReader();
          return "";
        });

    assertThat(robot.heldTags())
        .isEqualTo(TagWriter.read(sheet).stream().map(TagWriter.Tag::content).toList());
  }
}
