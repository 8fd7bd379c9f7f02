package dispersion.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.cli.Dispersion;
import dispersion.pi.Machine;
import dispersion.pi.RaspberryPi;
import dispersion.rig.Child;
import dispersion.rig.Ended;
import dispersion.rig.Programs;
import dispersion.robot.DispersionRobot;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The manual's commands parse, and those that need no robot run. */
class ManualCommandsTest {
  private static final Pattern LOOPBACK_PAGE = Pattern.compile("http://127\\.0\\.0\\.1:\\d+/\\S*");

  @TempDir Path folder;

  @Test
  void everyCommandIsAcceptedByTheCommandLine() throws Exception {
    CommandLine station = station();
    CommandLine robot = robot();
    List<String> refused = new ArrayList<>();
    int parsed = 0;
    for (Path page : Checkout.pages()) {
      String text = Files.readString(page);
      List<ManualCommand> whole = ManualCommand.inBlocks(text);
      for (ManualCommand command :
          Stream.concat(whole.stream(), ManualCommand.inText(text).stream()).toList()) {
        CommandLine parser = command.program().equals("dispersion") ? station : robot;
        problems(parser, command).stream()
            // A sentence may leave arguments out, or put a placeholder for a value.
            .filter(
                problem -> whole.contains(command) || problem instanceof UnmatchedArgumentException)
            .forEach(problem -> refused.add(page + ": " + command.line() + ": " + problem));
        parsed++;
      }
    }

    assertThat(parsed).isPositive();
    assertThat(refused).isEmpty();
  }

  @Test
  void commandsAreReadAsAShellReadsThem() {
    List<ManualCommand> commands =
        ManualCommand.inBlocks(
            """
            ```sh
            ./dispersion run ring:4 \\
              --watch    # a comment
            sudo dispersion-robot run --driver 'python3 a.py' > log
            dispersion-install-robots a b c
            ```
            ```console
            $ A=b ./dispersion --version
            dispersion 1
            ```
            """);

    assertThat(commands.stream().map(ManualCommand::arguments))
        .containsExactly(
            List.of("run", "ring:4", "--watch"),
            List.of("run", "--driver", "python3 a.py"),
            List.of("--version"));
    assertThat(commands.stream().map(ManualCommand::isToBeRun)).containsExactly(true, false, false);
  }

  @Test
  void aWrongCommandIsNotAccepted() throws Exception {
    CommandLine station = station();

    for (String wrong : List.of("walk ring:4", "run ring:4 --robot-count 2", "run ring:4 --seed")) {
      assertThat(problems(station, new ManualCommand("dispersion " + wrong)))
          .as(wrong)
          .isNotEmpty();
    }
  }

  static List<Path> pagesWithCommandsToRun() throws IOException {
    List<Path> pages = new ArrayList<>();
    for (Path page : Checkout.pages()) {
      if (!toBeRun(page).isEmpty()) {
        pages.add(page);
      }
    }
    return pages;
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("pagesWithCommandsToRun")
  void theCommandsThatNeedNoRobotSucceed(Path page) throws Exception {
    prepareFolder();

    for (ManualCommand command : toBeRun(page)) {
      run(command);
    }
  }

  @Tag("slow")
  @Test
  void aCommandThatFailsIsNoticed() throws IOException {
    prepareFolder();

    assertThatThrownBy(() -> run(new ManualCommand("./dispersion track missing.dot")))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("expected: 0");
  }

  private static List<ManualCommand> toBeRun(Path page) throws IOException {
    return ManualCommand.inBlocks(Files.readString(page)).stream()
        .filter(ManualCommand::isToBeRun)
        .toList();
  }

  private void run(ManualCommand command) throws IOException, InterruptedException {
    if (command.line().contains("python3")) {
      Programs.require("python3");
    }
    // With exec, to end the child is to end the command. The result goes where the notices go, as
    // nobody would drain a second pipe.
    try (Child child = new Child(folder, List.of("sh", "-c", "exec >&2; exec " + command.line()))) {
      child.endInput();
      if (command.servesAPage()) {
        fetchPage(child.await("http://"));
        child.terminate();
        child.end();
      } else {
        Ended ended = child.end();
        assertThat(ended.status()).as("%s%n%s", command.line(), ended.err()).isZero();
      }
    }
  }

  private static void fetchPage(String notice) throws IOException, InterruptedException {
    assertThat(notice).containsPattern(LOOPBACK_PAGE);
    URI address = URI.create(LOOPBACK_PAGE.matcher(notice).results().toList().get(0).group());

    HttpResponse<String> page =
        HttpClient.newHttpClient()
            .send(HttpRequest.newBuilder(address).build(), HttpResponse.BodyHandlers.ofString());

    assertThat(page.statusCode()).isEqualTo(200);
    assertThat(page.body()).contains("<title>");
  }

  /** Gives the folder the examples, and launchers for the classes under test. */
  private void prepareFolder() throws IOException {
    try (Stream<Path> examples = Files.walk(Checkout.TOP.resolve("examples"))) {
      for (Path example : examples.toList()) {
        Files.copy(example, folder.resolve(Checkout.TOP.relativize(example)));
      }
    }
    writeLauncher("dispersion", Dispersion.class);
    writeLauncher("dispersion-robot", DispersionRobot.class);
  }

  private void writeLauncher(String name, Class<?> main) throws IOException {
    String script =
        """
        #!/bin/sh
        exec '%s' %s -cp '%s' %s "$@"
        """
            .formatted(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                Child.QUICK_START,
                System.getProperty("java.class.path"),
                main.getName());
    assertThat(Files.writeString(folder.resolve(name), script).toFile().setExecutable(true))
        .isTrue();
  }

  /** Parses the command, and runs nothing. */
  private static List<Exception> problems(CommandLine parser, ManualCommand command) {
    try {
      parser.parseArgs(command.arguments().toArray(String[]::new));
      return List.of();
    } catch (ParameterException problem) {
      // An unknown word counts even where another problem was met first.
      CommandLine failed = problem.getCommandLine();
      List<String> unknown = failed.getUnmatchedArguments();
      return List.of(unknown.isEmpty() ? problem : new UnmatchedArgumentException(failed, unknown));
    }
  }

  private static CommandLine station() throws Exception {
    return parser(CommandLine.defaultFactory().create(Dispersion.class));
  }

  private static CommandLine robot() {
    BufferedReader noInput = new BufferedReader(Reader.nullReader());
    return parser(new DispersionRobot(Machine.thisOne(), RaspberryPi::new, noInput));
  }

  private static CommandLine parser(Object command) {
    return new CommandLine(command)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true);
  }
}
