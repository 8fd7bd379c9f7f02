package dispersion.provision;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.cli.InProcess;
import dispersion.command.Shell;
import dispersion.format.Tracks;
import dispersion.rig.Child;
import dispersion.rig.Ended;
import dispersion.rig.Programs;
import dispersion.sim.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The robot's own program, with the package's JVM settings and a bundle, on emulated chips. */
class DeployedRobotTest {
  @TempDir Path folder;

  @Test
  void itJoinsOverTlsWaitsForEnterAndDrives() throws Exception {
    InProcess.dispersion(
        "provision --robots 1 --port " + Programs.freePort() + " --out", folder.resolve("fleet"));
    String settings =
        Files.readString(Path.of("../deploy/src/robot/default"))
            .replaceFirst("(?s).*\nJAVA_OPTS=\"([^\"]*)\".*", "$1");

    try (Child station =
            Child.dispersion(
                folder,
                "run path:2 --external 1 --seed 1 --json --credentials fleet/station.bundle");
        Child robot =
            Child.java(
                folder,
                settings,
                BenchRobot.class.getName(),
                "run --kit two-wheeler --credentials fleet/robots/robot-1.bundle")) {
      robot.await("Admitted to a run.");
      station.await("press Enter to start");
      station.pressEnter();

      station.end().assertSameResultAs(Scenario.on(Tracks.open("path:2")).simulate());
      robot.await("The run is done.");
      robot.terminate();
      assertThat(robot.end().status())
          .as("the unit's SuccessExitStatus")
          .isEqualTo(Shell.INTERRUPTED);
    }
    try (Stream<Path> files = Files.list(folder)) {
      Path log = files.filter(file -> file.toString().endsWith(".dlog")).findAny().orElseThrow();
      assertThat(InProcess.dispersion("replay --robot robot-1", log).out())
          .contains("may drive, to bay 0");
    }
  }

  @Test
  @Tag("slow")
  void itSurveysTheFloorOfASheetRunsOnItAndDrivesHome() throws Exception {
    InProcess.dispersion(
        "provision --robots 1 --port " + Programs.freePort() + " --out", folder.resolve("fleet"));
    InProcess.dispersion(
        "track ../examples/classroom.dot --room 5x4 --sheet", folder.resolve("floor.html"));
    String asStation = " floor.html --go --json --credentials fleet/station.bundle";

    try (Child robot =
        Child.java(
            folder,
            Child.QUICK_START + " -Dsheet=floor.html",
            BenchRobot.class.getName(),
            "run --kit two-wheeler --credentials fleet/robots/robot-1.bundle")) {
      try (Child survey = Child.dispersion(folder, "survey" + asStation)) {
        assertThat(survey.end().json().path("ok").asBoolean()).isTrue();
      }
      try (Child station =
          Child.dispersion(folder, "run --external 1 --gather --seed 1" + asStation)) {
        Ended ended = station.end();
        ended.assertSameResultAs(Scenario.on(Tracks.open("../examples/classroom.dot")).simulate());
        assertThat(ended.json().path("gathered").asBoolean()).isTrue();
      }
      robot.await("The run is done.");
    }
  }
}
