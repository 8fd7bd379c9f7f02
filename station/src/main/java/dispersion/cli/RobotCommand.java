package dispersion.cli;

import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.command.BrokerOptions;
import dispersion.command.Shell;
import dispersion.fleet.Crew;
import dispersion.link.RobotLink;
import dispersion.link.Topics;
import dispersion.mqtt.Endpoint;
import dispersion.mqtt.Futures;
import java.security.SecureRandom;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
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

  @Override
  public Integer call() throws InterruptedException {
    try (Terminal terminal = new Terminal(spec)) {
      if (robots < 1 || robots > RunCommand.MAX_ROBOTS) {
        throw new BadInputException("--robots takes 1 to %,d.".formatted(RunCommand.MAX_ROBOTS));
      }
      List<String> names = names();
      Topics topics = broker.topics();
      Endpoint endpoint = broker.robotsEndpoint();
      CompletableFuture<Void> end = new CompletableFuture<>();
      List<Crew.Hand> hands =
          Crew.simulated(track.open(terminal), names, each -> new Ending(each, end));
      try (Crew crew =
          new Crew(
              endpoint,
              hands,
              Crew.DEFAULT_CONNECTIONS,
              each -> new RobotLink.Identity(topics, each))) {
        crew.awaitListening();
        terminal.notice(
            "%s listening for the fleet '%s' at %s"
                .formatted(
                    robots == 1 ? "Robot '" + names.get(0) + "' is" : robots + " robots are",
                    topics.fleet(),
                    endpoint.url()));
        Futures.await(CompletableFuture.anyOf(end, crew.crash()));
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

  /** Ends the process with the run, or when one of its robots cannot go on. */
  private record Ending(String name, CompletableFuture<Void> end) implements RobotLink.Listener {
    @Override
    public void ended(boolean done, String reason) {
      if (done) {
        end.complete(null);
      } else {
        end.completeExceptionally(new RunFailedException("The run failed. " + reason));
      }
    }

    @Override
    public void refused(String reason) {
      end.completeExceptionally(
          new RunFailedException("Robot '%s' was turned away. %s".formatted(name, reason)));
    }
  }
}
