package dispersion.robot;

import dispersion.command.BackgroundPrinter;
import dispersion.command.BrokerOptions;
import dispersion.command.Shell;
import dispersion.link.RobotLink;
import dispersion.mqtt.Endpoint;
import dispersion.mqtt.Futures;
import dispersion.mqtt.MqttBus;
import dispersion.pilot.Pi4jHardware;
import dispersion.proto.Place;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Join a fleet, and take part in its runs until stopped.")
final class JoinCommand implements Callable<Integer> {
  private static final int GLANCE_SECONDS = 2;

  @Mixin RobotOptions robot;
  @Mixin BrokerOptions broker;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The robot's name. Default: the credentials', or the host's.")
  @Nullable String name;

  @Option(names = "--wait-for-devices", hidden = true, description = "As the service does.")
  boolean waitsForDevices;

  @Override
  public Integer call() throws InterruptedException, IOException {
    // The link's thread stops the motors, so it must never wait for the journal.
    try (BackgroundPrinter printer = new BackgroundPrinter(robot.spec.commandLine().getOut())) {
      Consumer<String> log = text -> printer.print(Shell.printable(text) + System.lineSeparator());
      String given = broker.robotsName(name);
      RobotLink.Identity identity =
          new RobotLink.Identity(broker.topics(), given != null ? given : hostName());
      Endpoint endpoint = broker.robotsEndpoint();
      endpoint.warning().ifPresent(text -> log.accept("Warning: " + text));
      // A thread of its own, so that the link answers heartbeats while the robot drives.
      ExecutorService motion = Executors.newSingleThreadExecutor();
      // The hardware is closed first: on a signal the motors stop before the goodbye is sent.
      try (OpenedKit kit =
              waitsForDevices ? OpenedKit.await(robot, log) : OpenedKit.open(robot, log);
          MqttBus bus = new MqttBus(endpoint, identity.name(), MqttBus.Will.of(identity));
          Pi4jHardware hardware = kit.hardware()) {
        RobotLink link = new RobotLink(bus, identity, hardware, motion, new Diary(log));
        String ready =
            "Robot '%s' is listening for the fleet '%s' at %s"
                .formatted(identity.name(), identity.topics().fleet(), endpoint.url());
        bus.execute(() -> link.start(() -> log.accept(ready)));
        watch(bus, log);
        return Shell.FAILED;
      } finally {
        motion.shutdownNow();
      }
    }
  }

  /** Says each new reason for having no connection. It ends only with the bus's failure. */
  private static void watch(MqttBus bus, Consumer<String> log) throws InterruptedException {
    Optional<String> told = Optional.empty();
    while (!Futures.await(bus.crash(), Duration.ofSeconds(GLANCE_SECONDS))) {
      Optional<String> trouble = bus.trouble();
      if (!trouble.equals(told)) {
        log.accept(trouble.orElse("Connected to the broker."));
        told = trouble;
      }
    }
  }

  private String hostName() throws IOException {
    Path file = robot.program().machine.root().resolve("proc/sys/kernel/hostname");
    return Files.exists(file) ? Files.readString(file).strip().replaceFirst("\\..*", "") : "robot";
  }

  private record Diary(Consumer<String> log) implements RobotLink.Listener {
    @Override
    public void admitted(Place place) {
      log.accept("Admitted to a run.");
    }

    @Override
    public void ended(boolean done, String reason) {
      log.accept(done ? "The run is done." : "The run failed. " + reason);
    }

    @Override
    public void silent(boolean terminated) {
      log.accept("The station has fallen silent. The robot stands still until it is back.");
    }

    @Override
    public void unanswered(String advice) {
      log.accept(advice);
    }

    @Override
    public void refused(String reason) {
      log.accept("Turned away. " + reason);
    }

    @Override
    public void faulted(String reason) {
      log.accept("Stopped. " + reason);
    }
  }
}
