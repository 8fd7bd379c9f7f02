package dispersion.bridge;

import dispersion.driver.Driver;
import dispersion.driver.Position;

/** One line from a driver. docs/own-robot.md has the protocol. */
sealed interface Reply {
  /** One of the three answers to where the robot is. */
  sealed interface Status extends Reply {}

  record At(int order, Position position) implements Status {}

  record Moving(int order, int percent) implements Status {}

  record Fault(String text) implements Status {}

  /** It has not been greeted since it was reset. */
  record Boot() implements Reply {}

  record Hello(int version, boolean hasCoin) implements Reply {}

  record Battery(Driver.Battery battery) implements Reply {}

  record Coin(boolean heads) implements Reply {}

  record Comment(String text) implements Reply {}

  /** A line that is none of the above. {@code problem} is a clause that quotes it. */
  record Malformed(String problem) implements Reply {}
}
