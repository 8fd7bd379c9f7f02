package dispersion.robot;

import dispersion.BadInputException;
import dispersion.bridge.Bridge;
import dispersion.bridge.Channel;
import dispersion.command.BackgroundPrinter;
import dispersion.command.BrokerOptions;
import dispersion.command.Shell;
import dispersion.driver.Driver;
import dispersion.driver.DriverBody;
import dispersion.driver.ManualDriver;
import dispersion.hardware.HardwareDriver;
import dispersion.link.RobotLink;
import dispersion.mqtt.Endpoint;
import dispersion.mqtt.Futures;
import dispersion.pilot.Pi4jHardware;
import dispersion.session.RobotSession;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description = "Join a fleet, and take part in its runs until stopped.",
    footer = {
      "%nExamples:",
      "  dispersion-robot run --credentials robot-1.bundle",
      "  dispersion-robot run --driver 'python3 my_robot.py' --broker tcp://station.local:1883",
      "  dispersion-robot run --manual --name ada --broker tcp://station.local:1883"
    })
final class JoinCommand implements Callable<Integer> {
  private static final List<String> ONE_OF =
      List.of("--kit", "--driver", "--serial", "--hardware", "--manual");

  @Mixin RobotOptions robot;
  @Mixin BrokerOptions broker;
  @Mixin ChannelOptions lines;

  @Option(
      names = "--hardware",
      paramLabel = "NAME[:SETTINGS]",
      description = "A robot that a jar in DISPERSION_CLASSPATH offers.")
  @Nullable String hardware;

  @Option(names = "--manual", description = "A person carries the robot, or is one.")
  boolean manual;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The robot's name. Default: the credentials', or the host's.")
  @Nullable String name;

  @Option(names = "--wait-for-devices", hidden = true, description = "As the service does.")
  boolean waitsForDevices;

  @Override
  public Integer call() throws InterruptedException, IOException {
    List<String> given =
        ONE_OF.stream()
            .filter(robot.spec.commandLine().getParseResult()::hasMatchedOption)
            .toList();
    if (given.size() > 1) {
      throw new BadInputException("Give only one of %s.".formatted(String.join(" and ", given)));
    }
    String chosen = broker.robotsName(name);
    RobotLink.Identity identity =
        new RobotLink.Identity(broker.topics(), chosen != null ? chosen : hostName());
    Endpoint endpoint = broker.robotsEndpoint();
    // The link's thread stops the motors, so it must never wait for the journal.
    try (BackgroundPrinter printer = new BackgroundPrinter(robot.spec.commandLine().getOut())) {
      Consumer<String> log = text -> printer.print(Shell.printable(text) + System.lineSeparator());
      Optional<Driver> own = openDriver(log);
      if (own.isPresent()) {
        try (Driver driver = own.get();
            RobotSession session =
                new RobotSession(endpoint, identity, new DriverBody(driver, log), log)) {
          Futures.await(CompletableFuture.anyOf(session.failure(), driver.failure()));
        }
      } else {
        // The hardware is closed first: on a signal the motors stop before the goodbye is sent.
        try (OpenedKit kit =
                waitsForDevices ? OpenedKit.await(robot, log) : OpenedKit.open(robot, log);
            RobotSession session = new RobotSession(endpoint, identity, kit.hardware(), log);
            Pi4jHardware motors = kit.hardware()) {
          Futures.await(session.failure());
        }
      }
    }
    return Shell.FAILED;
  }

  /** Empty for one of our kits. */
  private Optional<Driver> openDriver(Consumer<String> log) {
    Optional<Channel> channel = lines.channel();
    if (hardware != null) {
      return Optional.of(HardwareDriver.named(hardware));
    }
    return manual
        ? Optional.of(ManualDriver.start(robot.program().in, log))
        : channel.map(opened -> Bridge.open(opened, log));
  }

  private String hostName() throws IOException {
    Path file = robot.program().machine.root().resolve("proc/sys/kernel/hostname");
    return Files.exists(file) ? Files.readString(file).strip().replaceFirst("\\..*", "") : "robot";
  }
}
