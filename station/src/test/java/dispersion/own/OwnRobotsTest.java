package dispersion.own;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.cli.InProcess;
import dispersion.format.Tracks;
import dispersion.hardware.HardwareProvider;
import dispersion.rig.Child;
import dispersion.rig.ControlPanel;
import dispersion.rig.Ended;
import dispersion.rig.Javac;
import dispersion.rig.Programs;
import dispersion.track.Track;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whole runs with the example drivers, each in its own process, over real sockets and terminals.
 */
@Tag("slow")
class OwnRobotsTest {
  private static final String ANSWER = "        if answer:\n";

  @TempDir Path folder;
  @AutoClose OwnRobots robots;

  @BeforeEach
  void prepare() throws IOException {
    robots = new OwnRobots(folder);
  }

  @Test
  void aMixedFleetDispersesAsInASimulation() throws Exception {
    robots.plugIn(robots.compile("cc", "-DMOVE_TICKS=2000").toString());
    Javac.compile(OwnRobots.EXAMPLES.resolve("OwnRobot.java"), folder);
    Child station = robots.station("--robots 6 --external 3 --record run.dlog");
    robots.join("python", "--driver", robots.python(0.1));
    robots.join("c", "--serial", robots.serialPort().toString());
    Child java =
        robots.kept(
            Child.java(
                folder,
                Child.QUICK_START,
                "OwnRobot",
                "track.txt %s java".formatted(robots.broker())));

    Ended run = station.end();

    run.assertSameResultAs(OwnRobots.simulated(6));
    assertThat(run.json().at("/health/c/batteryVolts").asDouble()).isEqualTo(7.4);
    assertThat(java.end().status()).isZero();
    InProcess.dispersion("replay --json", folder.resolve("run.dlog"))
        .assertSameResultAs(OwnRobots.simulated(6));
  }

  @Test
  void aSerialRobotSurvivesALatePlugAndAnUnpluggedCable() throws Exception {
    String firmware = robots.compile("cc", "-DMOVE_TICKS=2000").toString();
    Child robot = robots.join("c", "--serial", robots.serialPort().toString());
    robot.await("ttyACM0 is not there");
    Child board = robots.plugIn(firmware);
    Child station = robots.station("--robots 2 --external 2");
    robot.await("Admitted to a run.");

    robots.unplug(board);
    station.await("ttyACM0 is not there; check the cable");
    robots.plugIn(firmware);
    robots.join("python", "--driver", robots.python(0.1));

    station.end().assertSameResultAs(OwnRobots.simulated(2));
  }

  @Test
  void theEmergencyStopHoldsADriverInMidMove() throws Exception {
    String driver =
        robots.python(
            30,
            "random.choice(\"HT\")",
            "\"T\"",
            "        if line in (\"RUN\", \"HOLD\"):\n",
            "        if line in (\"RUN\", \"HOLD\"):\n            print(line, file=sys.stderr)\n");
    Child station = robots.station("--robots 2 --external 1 --watch --pace 0");
    ControlPanel page = new ControlPanel(station.await("Watch at"));
    Child robot = robots.join("python", "--driver", driver);
    robot.await("The driver says: RUN");

    page.order("{'do': 'stop'}");
    robot.await("The driver says: HOLD");
    page.order("{'do': 'play'}");

    assertThat(robot.await("The driver says:")).endsWith("RUN");
  }

  static Stream<Arguments> misbehaviour() {
    return Stream.of(
        Arguments.of("time.sleep(600)", "its driver does not answer"),
        Arguments.of(
            "while True: print('temperature 21')", "'temperature 21' is no line of the protocol"),
        Arguments.of("while True: print('x' * 1000, end='')", "is longer than 255 bytes"),
        Arguments.of("robot.junction = 'desk'; continue", "but it is at"));
  }

  @ParameterizedTest
  @MethodSource("misbehaviour")
  void aDriverThatMisbehavesInMidMoveIsNamedAndGivesNoResult(String deed, String words)
      throws Exception {
    Child station = robots.station("--robots 2 --external 2 --timeout 8");
    String driver =
        robots.python(
            0.1,
            ANSWER,
            "        if robot.order and robot.junction == 'hall':\n            %s\n%s"
                .formatted(deed, ANSWER));
    robots.join("a", "--driver", driver);
    robots.join("b", "--driver", driver);

    Ended run = station.end();

    assertThat(run.status()).isOne();
    assertThat(run.err()).contains(words);
    assertThat(run.out()).contains("\"dispersed\":false");
  }

  @Test
  void aDriverThatCrashesEndsItsBridgeWithItsLastError() throws Exception {
    Ended bridge =
        robots.join("a", "--driver", robots.python(1, ANSWER, "        1 / 0\n" + ANSWER)).end();

    assertThat(bridge.status()).isOne();
    assertThat(bridge.err())
        .contains("The driver has ended, with status 1. Its last error was: ZeroDivisionError");
  }

  @Test
  void twoPeopleCarryTheirRobotsAndASlipIsCaughtAtTheirTerminal() throws Exception {
    Child station = robots.station("--robots 2 --external 2");
    List<FutureTask<Integer>> people = new ArrayList<>();
    for (String name : List.of("red", "blue")) {
      Child terminal = robots.join(name, "--manual");
      people.add(new FutureTask<>(() -> carry(terminal)));
      new Thread(people.get(people.size() - 1)).start();
    }

    station.end().assertSameResultAs(OwnRobots.simulated(2));
    assertThat(people.get(0).get() + people.get(1).get()).as("slips caught").isPositive();
  }

  /** Mistypes its first arrival. Returns how often the terminal has had it look again. */
  private static int carry(Child terminal) throws IOException {
    Track track = Tracks.open(OwnRobots.TRACK.toString());
    int node = 0;
    int entryPort = 0;
    int doubts = 0;
    for (String line = ""; !line.contains("The run is done."); line = terminal.await("")) {
      if (line.startsWith("Leave")) {
        int port = Integer.parseInt(line.replaceAll("\\D", ""));
        entryPort = track.entryPort(node, port);
        node = track.neighbour(node, port);
      } else if (line.startsWith("At which junction")) {
        terminal.type(line.contains("arrived") && doubts == 0 ? "hal" : track.name(node));
      } else if (line.startsWith("By which port")) {
        terminal.type("" + entryPort);
      } else if (line.startsWith("How many ports")) {
        terminal.type("" + track.degree(node));
      }
      doubts += line.contains("Look again") ? 1 : 0;
    }
    return doubts;
  }

  @Test
  void aJarOffersItsHardwareByNameAndJoinsWithCredentials() throws Exception {
    Javac.compile(
        Files.writeString(
            folder.resolve("Offer.java"),
            Files.readString(OwnRobots.EXAMPLES.resolve("OwnRobot.java"))
                    .replace("public final class", "final class")
                + """
                public class Offer implements dispersion.hardware.HardwareProvider {
                  public String name() { return "rover"; }
                  public RobotHardware open(String track) { return new OwnRobot(Tracks.open(track)); }
                }
                """),
        folder);
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(services.resolve(HardwareProvider.class.getName()), "Offer");
    InProcess.dispersion(
        "provision --robots 1 --port " + Programs.freePort() + " --out", folder.resolve("fleet"));
    Child station =
        robots.kept(
            Child.dispersion(
                folder,
                "run track.txt -k 3 --external 1 --go --json --credentials fleet/station.bundle"));

    robots.robotCommand(
        List.of(
            "run",
            "--hardware",
            "rover:track.txt",
            "--credentials",
            "fleet/robots/robot-1.bundle"));

    station.end().assertSameResultAs(OwnRobots.simulated(3));
    assertThat(robots.join("a", "--hardware", "boat").end().err()).contains("There is: rover.");
  }
}
