package dispersion.driver;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;

/** What moves a robot that is not one of our kits: a program, a microcontroller or a person. */
public interface Driver extends AutoCloseable {
  /** A move. {@code expected} is where the track says that it ends. */
  record Order(String from, int port, Position expected) {}

  /** The latest that is known of the robot. */
  sealed interface Report {}

  record Parked(Position position) implements Report {}

  record Moving(OptionalInt percent) implements Report {}

  /** {@code reason} is a clause, such as "its driver has fallen silent". */
  record Unknown(String reason) implements Report {}

  record Battery(int millivolts, boolean isLow) {}

  /** It must not block, and may be called in mid-move. */
  Report report();

  default Optional<Battery> battery() {
    return Optional.empty();
  }

  /**
   * Returns where the robot is once it has parked. A robot that is not at the order's start does
   * not move, as it has then made this move already, or has been carried off. An interrupt calls
   * the move off.
   */
  Position move(Order order) throws InterruptedException;

  /** A driver starts out held. This is called at each change, from the link's thread. */
  void setHeld(boolean held);

  /** Empty if the robot has no coin of its own. */
  default Optional<Boolean> flipCoin() {
    return Optional.empty();
  }

  /** Fails when the driver has ended for good. It never succeeds. */
  CompletableFuture<Void> failure();

  @Override
  void close();
}
