package dispersion.hardware;

import dispersion.controller.HardwareAbstraction;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A robot of your own, which finds its way along an edge and parks by its own means. {@link
 * FleetConnection} joins it to a fleet.
 *
 * <p>{@link #hold}, {@link #release}, {@link #percentDriven} and {@link #battery} may be called
 * from another thread while {@link #move} runs, and must return at once. No two of the other
 * methods are ever called at the same time.
 */
public interface RobotHardware extends HardwareAbstraction {
  /**
   * A reading of the battery.
   *
   * @param volts is shown to the operator
   * @param isLow keeps the robot from getting another move
   */
  record Battery(double volts, boolean isLow) {}

  /**
   * The name of the junction at which the robot is parked, as the station's track has it. It is
   * asked several times a second between moves. Throw if it is not known: the run then waits, and
   * shows the exception's message. The algorithm never sees the name.
   */
  String junction();

  /**
   * Leaves by the port, and returns once the robot has parked out of the way at the next junction.
   * Throw if it cannot. If the move is called off, the robot is held and this thread is
   * interrupted.
   */
  @Override
  void move(int port);

  /**
   * The emergency stop: cuts the motors, and keeps them off until {@link #release}. A move under
   * way waits. It is also called when the connection to the station is lost.
   */
  void hold();

  /** Lets the motors run again. A robot starts out held, and gets no move until it is released. */
  void release();

  /** Unless the robot has a coin of its own, this is the operating system's. */
  @Override
  default boolean flipCoin() {
    return new SecureRandom().nextBoolean();
  }

  /**
   * How much of the present move is driven, from 0 to 100. While it grows, a run never times out.
   */
  default OptionalInt percentDriven() {
    return OptionalInt.empty();
  }

  /** Empty if the robot does not measure its battery. */
  default Optional<Battery> battery() {
    return Optional.empty();
  }
}
