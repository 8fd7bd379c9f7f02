package dispersion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.rig.Ended;
import dispersion.sheet.Sheets;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class RehearseTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"freenove-4wd", "two-wheeler"})
  void eachStepOfARobotPassesOnTheBench(String kit) {
    Path sheet = folder.resolve("sheet.html");
    InProcess.dispersion("track path:2 --sheet", sheet);

    Ended selfTest = InProcess.dispersion("rehearse selftest --kit " + kit);
    Ended calibration = InProcess.dispersion("rehearse calibrate --kit " + kit);
    Ended tags = InProcess.dispersion("rehearse write-tags --kit " + kit, sheet);

    assertThat(selfTest.status()).as(selfTest.out()).isZero();
    assertThat(calibration.out()).contains("drive.speed = ");
    assertThat(tags.out())
        .contains(Sheets.read(sheet).floor().tags().size() + " tags are written and verified.");
  }

  @Test
  void noOtherCommandOfTheRobotCanBeRun() {
    Ended refused = InProcess.dispersion("rehearse stop");

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("'write-tags SHEET'");
  }
}
