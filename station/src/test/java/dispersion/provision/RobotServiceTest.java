package dispersion.provision;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.command.BrokerOptions;
import dispersion.rig.Child;
import dispersion.rig.Ended;
import dispersion.rig.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** The unit's commands and the launcher, up to a Java that only prints its arguments. */
class RobotServiceTest {
  private static final Path PACKAGE = Path.of("../deploy/src/robot").toAbsolutePath();
  private static final String RELEASED_SETTINGS =
      "JAVA_OPTS=\"-Xmx32m\"\nDISPERSION_CLASSPATH=\"\"\n";

  @TempDir Path folder;

  private void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text);
  }

  @BeforeEach
  void install() throws IOException {
    write("jdk/bin/java", "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");
    assertThat(folder.resolve("jdk/bin/java").toFile().setExecutable(true)).isTrue();
    write("etc/default/dispersion-robot", Files.readString(PACKAGE.resolve("default")));
    service("dead", 0);
  }

  private static List<String> unit(String key) throws IOException {
    return Files.readAllLines(PACKAGE.resolve("dispersion-robot.service")).stream()
        .filter(line -> line.startsWith(key + "="))
        .map(line -> line.substring(key.length() + 1))
        .toList();
  }

  /** Hands over the unit's credentials as systemd.exec(5) says, and runs one of its commands. */
  private Ended run(String key) throws Exception {
    for (String fallback : unit("SetCredential")) {
      String[] parts = fallback.split(":", 2);
      write("credentials/" + parts[0], parts[1].translateEscapes());
    }
    for (String load : unit("LoadCredential")) {
      String[] parts = load.split(":/", 2);
      if (Files.exists(folder.resolve(parts[1]))) {
        write("credentials/" + parts[0], Files.readString(folder.resolve(parts[1])));
      }
      assertThat(folder.resolve("credentials/" + parts[0])).exists();
    }
    return launch("dispersion-robot", unit(key).get(0).replace("/usr/bin/dispersion-robot ", ""));
  }

  private void program(String name, String script) throws IOException {
    write("bin/" + name, "#!/bin/sh\n" + script);
    assertThat(folder.resolve("bin/" + name).toFile().setExecutable(true)).isTrue();
  }

  /** A systemctl whose service is in that state, and whose stop ends with that status. */
  private void service(String state, int stopStatus) throws IOException {
    program(
        "systemctl",
        "[ $1 = show ] && echo %s || { echo \"systemctl $*\"; exit %d; }"
            .formatted(state, stopStatus));
  }

  private Ended launch(String script, String... arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of(Programs.require("env").toString()));
    command.add("PATH=" + folder.resolve("bin") + ":" + System.getenv("PATH"));
    command.addAll(
        List.of("DISPERSION_ETC=etc", "JAVA_HOME=jdk", "CREDENTIALS_DIRECTORY=credentials", "sh"));
    command.add(PACKAGE.resolve(script).toString());
    command.addAll(List.of(arguments));
    try (Child launcher = new Child(folder, command)) {
      return launcher.end();
    }
  }

  private List<String> programsArguments() throws Exception {
    assertThat(run("ExecCondition").status()).isZero();
    List<String> all = run("ExecStart").out().lines().toList();
    assertThat(all).contains("-Xmx32m");
    return all.subList(all.indexOf("dispersion.robot.DispersionRobot") + 1, all.size());
  }

  @Test
  void aFreshRobotDoesNotStartAndSaysWhatItLacks() throws Exception {
    Ended condition = run("ExecCondition");

    assertThat(condition.status()).isBetween(1, 129);
    assertThat(condition.err()).contains("robot.bundle", "DISPERSION_BROKER");
  }

  @Test
  void aBundleIsEnoughWithTheReleasedSettings() throws Exception {
    write("etc/default/dispersion-robot", RELEASED_SETTINGS);
    write("etc/dispersion/robot.bundle", "version = 1\n");

    assertThat(programsArguments())
        .containsExactly("run", "--wait-for-devices", "--credentials=credentials/bundle");
  }

  @Test
  void settingsAndAPasswordAreEnoughWithoutABundle() throws Exception {
    String settings =
        Files.readString(PACKAGE.resolve("default"))
            .replaceAll("#(DISPERSION_(BROKER|FLEET|NAME|CA_FILE|USER))", "$1");
    write("etc/default/dispersion-robot", settings + "DISPERSION_USER='ada * l'\n");
    assertThat(run("ExecStart").err()).contains("password must be in etc/dispersion/password");
    write("etc/dispersion/password", "secret\n");

    List<String> arguments = programsArguments();

    assertThat(arguments)
        .containsExactly(
            "run",
            "--wait-for-devices",
            "--user=ada * l",
            "--password-file=credentials/password",
            "--broker=wss://mqtt.example.org/mqtt",
            "--fleet=lab",
            "--name=robot-1",
            "--ca-file=/etc/dispersion/ca.pem");
    assertThat(
            new CommandLine(new BrokerOptions())
                .setUnmatchedArgumentsAllowed(true)
                .parseArgs(arguments.toArray(String[]::new))
                .unmatched())
        .containsExactly("run", "--wait-for-devices", "--name=robot-1");
  }

  @Test
  void aDriversCommandStaysOneArgument() throws Exception {
    write(
        "etc/default/dispersion-robot",
        RELEASED_SETTINGS + "DISPERSION_DRIVER='python3 \"my robot.py\" *'");
    write("etc/dispersion/robot.bundle", "version = 1\n");

    assertThat(programsArguments()).endsWith("--driver=python3 \"my robot.py\" *");
  }

  @ParameterizedTest
  @ValueSource(strings = {"running", "auto-restart", "stop-sigterm"})
  void stopHasSystemdStopTheServiceBeforeAnythingElse(String state) throws Exception {
    service(state, 0);
    String stopped = "systemctl --no-ask-password stop dispersion-robot.service";

    assertThat(launch("dispersion-robot", "--verbose", "stop").out())
        .startsWith(stopped)
        .endsWith("stop\n");
    assertThat(launch("dispersion-robot", "stop", "--help").out()).doesNotContain(stopped);
    write("etc/default/dispersion-robot", "JAVA_OPTS=\"");
    assertThat(launch("dispersion-robot", "stop").out()).startsWith(stopped);
  }

  @Test
  void stopSaysWhenItNeedsSudo() throws Exception {
    service("auto-restart", 1);

    Ended stop = launch("dispersion-robot", "stop");

    assertThat(stop.status()).isOne();
    assertThat(stop.err()).contains("Use sudo");
  }

  @Test
  void theSelfTestDoesNotSlipInBetweenTwoRestarts() throws Exception {
    assertThat(launch("dispersion-robot", "selftest").status()).isZero();

    service("auto-restart", 0);

    assertThat(launch("dispersion-robot", "selftest").err()).contains("dispersion-robot stop");
  }

  @Test
  void thePackageRefusesA32BitSystem() throws Exception {
    program("dpkg", "echo arm64");
    assertThat(launch("control/preinst", "install").status()).isZero();

    program("dpkg", "echo armhf");
    Ended refusal = launch("control/preinst", "install");

    assertThat(refusal.status()).isOne();
    assertThat(refusal.err()).contains("64-bit Raspberry Pi OS");
  }
}
