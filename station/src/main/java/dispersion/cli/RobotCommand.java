package dispersion.cli;

import dispersion.BadInputException;
import dispersion.command.BrokerOptions;
import dispersion.command.Shell;
import dispersion.console.Terminal;
import dispersion.fleet.RobotHost;
import dispersion.fleet.RunFollower;
import dispersion.link.RobotLink;
import dispersion.link.Topics;
import dispersion.mqtt.Endpoint;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "robot",
    description = "Run simulated robots in this process, to join a 'run --external'.",
    footer = {"%nExample:", "  dispersion robot grid:4x4 --robots 2 --broker tcp://127.0.0.1:1883"})
final class RobotCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin TrackOptions track;
  @Mixin BrokerOptions broker;

  @Option(
      names = {"-k", "--robots", "--count"},
      paramLabel = "N",
      description = "How many robots. Default: 1.")
  int robots = 1;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The robot's name; several are NAME-1, NAME-2 and so on. Default: random.")
  @Nullable String name;

  @Option(
      names = "--wait",
      paramLabel = "SECONDS",
      description =
          "How long to wait for the broker, or for a broken-off run to be resumed. Default: 120.")
  int waitSeconds = 120;

  @Override
  public Integer call() throws InterruptedException {
    try (Terminal terminal = Terminal.neverWaiting(spec)) {
      if (robots < 1 || robots > RunCommand.MAX_ROBOTS) {
        throw new BadInputException("--robots takes 1 to %,d.".formatted(RunCommand.MAX_ROBOTS));
      }
      if (waitSeconds < 0) {
        throw new BadInputException("--wait takes 0 seconds or more.");
      }
      List<String> names = names();
      Topics topics = broker.topics();
      Endpoint endpoint = broker.robotsEndpoint();
      endpoint.warning().ifPresent(terminal::warn);
      RunFollower follower = new RunFollower(Duration.ofSeconds(waitSeconds), terminal::notice);
      List<RobotHost.HostedRobot> hostedRobots =
          RobotHost.simulated(track.open(terminal), names, follower::listener);
      try (RobotHost robotHost =
          new RobotHost(
              endpoint,
              hostedRobots,
              RobotHost.DEFAULT_CONNECTIONS,
              each -> new RobotLink.Identity(topics, each))) {
        follower.follow(
            robotHost,
            "%s listening for the fleet '%s' at %s"
                .formatted(
                    robots == 1 ? "Robot '" + names.get(0) + "' is" : robots + " robots are",
                    topics.fleet(),
                    endpoint.url()));
      }
      terminal.print("The run is done.");
      return Shell.DONE;
    }
  }

  private List<String> names() {
    String given = broker.robotsName(name);
    if (robots > 1 && broker.robotsName(null) != null) {
      throw new BadInputException("A robot's bundle is for one robot. Start a process for each.");
    }
    String stem =
        given != null ? given : "robot-%04x".formatted(new SecureRandom().nextInt(0x10000));
    return IntStream.rangeClosed(1, robots)
        .mapToObj(number -> Topics.requireName("robot", robots == 1 ? stem : stem + "-" + number))
        .toList();
  }
}
