package dispersion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.format.Tracks;
import dispersion.rig.Child;
import dispersion.rig.Programs;
import dispersion.sim.Scenario;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The station and its robots as real processes. */
@Tag("slow")
class ProcessesTest {
  @TempDir Path folder;

  @Test
  void robotsJoinFromOtherProcesses() throws Exception {
    int port = Programs.freePort();
    String robots = "robot grid:3x2 --robots 2 --broker tcp://127.0.0.1:" + port;
    try (Child station =
        Child.dispersion(folder, "run grid:3x2 --external 4 --json --listen " + port)) {
      station.await("Waiting for 4 robots");
      try (Child first = Child.dispersion(folder, robots + " --name a");
          Child second = Child.dispersion(folder, robots + " --name b")) {
        station.end().assertSameResultAs(Scenario.on(Tracks.open("grid:3x2")).simulate());
        assertThat(List.of(first.end().status(), second.end().status())).containsOnly(0);
      }
    }
  }

  @Test
  void aSignalEndsTheStationCleanly() throws Exception {
    try (Child station = Child.dispersion(folder, "run path:2 --external 1")) {
      station.await("Waiting for 1 robot");

      station.terminate();

      assertThat(station.end().err()).endsWith("Stopped.\n").doesNotContain("Exception");
    }
  }
}
