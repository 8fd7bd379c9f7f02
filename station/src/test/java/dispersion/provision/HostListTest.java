package dispersion.provision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dispersion.rig.Child;
import dispersion.rig.Ended;
import dispersion.rig.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The installer's list of hosts, with an ssh that does nothing. */
class HostListTest {
  private static final Path INSTALLER =
      Path.of("../deploy/src/station/bin/dispersion-install-robots").toAbsolutePath();

  @TempDir Path folder;

  private Ended install(byte[] hosts) throws Exception {
    Programs.require("iconv");
    Files.createDirectories(folder.resolve("robots"));
    for (String file : List.of("robot.deb", "robots/robot-1.bundle", "robots/robot-2.bundle")) {
      Files.writeString(folder.resolve(file), "");
    }
    assertThat(Files.writeString(folder.resolve("ssh"), "#!/bin/sh\n").toFile().setExecutable(true))
        .isTrue();
    Files.write(folder.resolve("hosts"), hosts);
    String path = "PATH=" + folder + ":" + System.getenv("PATH");
    try (Child installer =
        new Child(
            folder, List.of("env", path, "sh", INSTALLER.toString(), "robot.deb", ".", "hosts"))) {
      return installer.end();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
  void itReadsTheSameHoweverItWasTypedAndSaved(String encoding) throws Exception {
    String typed = "# Ours\r\n\u201cpi@red\u201d\u00a0robot-1\r\n\r\n\"pi@blue\",'robot-2'\r";

    Ended ended = install(typed.getBytes(encoding));

    assertThat(ended.out().lines())
        .as(ended.err())
        .containsExactly(
            "pi@red is robot-1; changed: nothing", "pi@blue is robot-2; changed: nothing");
  }

  @Test
  void aLineThatIsNoHostAndRobotIsNamed() throws Exception {
    Ended ended = install("pi@red robot-1\npi@blue\n".getBytes(UTF_8));

    assertThat(ended.status()).isEqualTo(2);
    assertThat(ended.err()).contains("'pi@blue'");
    assertThat(ended.out()).isEmpty();
  }
}
