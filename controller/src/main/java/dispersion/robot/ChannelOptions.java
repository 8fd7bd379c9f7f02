package dispersion.robot;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.bridge.Channel;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The way to a driver that speaks the protocol of lines. */
final class ChannelOptions {
  private static final int USUAL_BAUD = 115_200;

  @Option(
      names = "--driver",
      paramLabel = "COMMAND",
      description = "A program of your own that drives the robot, as in 'python3 my_robot.py'.")
  @Nullable String command;

  @Option(
      names = "--serial",
      paramLabel = "PORT",
      description = "A microcontroller that drives the robot, as in /dev/ttyACM0.")
  @Nullable String port;

  @Option(
      names = "--baud",
      paramLabel = "N",
      description = "For --serial. Default: " + USUAL_BAUD + ".")
  @Nullable Integer baud;

  /** Empty if neither was given. */
  Optional<Channel> channel() {
    if (command != null && port != null) {
      throw new BadInputException("Give only one of --driver and --serial.");
    }
    if (port != null) {
      return Optional.of(Channel.toSerialPort(port, requireNonNullElse(baud, USUAL_BAUD)));
    }
    if (baud != null) {
      throw new BadInputException("--baud needs --serial.");
    }
    return Optional.ofNullable(command).map(Channel::toChild);
  }
}
