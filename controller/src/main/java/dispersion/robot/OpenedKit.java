package dispersion.robot;

import dispersion.device.Board;
import dispersion.device.DeviceException;
import dispersion.kit.Kit;
import dispersion.pilot.Pi4jHardware;
import java.util.List;
import java.util.function.Consumer;

/** A board with its kit's devices open. */
record OpenedKit(Board board, Pi4jHardware hardware) implements AutoCloseable {
  private static final int RETRY_MILLIS = 3_000;

  /** Throws if a device is missing, and names the boot configuration if that is the cause. */
  static OpenedKit open(RobotOptions robot, Consumer<String> log) {
    Board board = robot.board();
    try {
      return new OpenedKit(board, openDevices(board, robot, log));
    } catch (RuntimeException e) {
      board.close();
      throw e;
    }
  }

  /**
   * Waits for the devices, and says each new reason once. A motor board is often switched on after
   * its Pi, and at boot the device files may come late.
   */
  static OpenedKit await(RobotOptions robot, Consumer<String> log) throws InterruptedException {
    String told = "";
    while (true) {
      try {
        return open(robot, log);
      } catch (DeviceException e) {
        String reason = String.valueOf(e.getMessage());
        if (!reason.equals(told)) {
          log.accept(reason + " The robot joins as soon as that is put right.");
          told = reason;
        }
      }
      Thread.sleep(RETRY_MILLIS);
    }
  }

  private static Pi4jHardware openDevices(Board board, RobotOptions robot, Consumer<String> log) {
    Kit kit = robot.kit();
    try {
      return new Pi4jHardware(board, kit, log);
    } catch (DeviceException e) {
      List<String> missing = robot.program().machine.missingOverlays(kit);
      throw missing.isEmpty() ? e : new DeviceException(String.join(" ", missing), e);
    }
  }

  @Override
  public void close() {
    try (board) {
      hardware.close();
    }
  }
}
