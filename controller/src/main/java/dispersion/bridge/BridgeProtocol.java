package dispersion.bridge;

import dispersion.BadInputException;
import dispersion.driver.Driver;
import dispersion.driver.Position;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The bridge's side of the protocol: replies and the time go in, and the line that is due comes
 * out. It repeats that line until the replies make another due, so lost lines need no handling.
 */
final class BridgeProtocol {
  /** A robot that gives no status for this long is held, and the run waits. */
  static final int SILENCE_MILLIS = 2_000;

  /** A board's boot loader, or an interpreter, may take this long before its first line. */
  private static final int START_MILLIS = 5_000;

  private static final int NO_ORDER = 0;

  /** The robot's latest status since its greeting; null until it has given one. */
  private Reply.@Nullable Status status;

  private Reply.@Nullable Hello greeting;
  private long patienceEndsAtMillis;
  private String lastProblem = "";
  private Driver.@Nullable Battery battery;
  private boolean held = true;

  /** The move that is wanted, and its number once the robot has been seen at its start. */
  private Driver.@Nullable Order order;

  private int number = NO_ORDER;

  BridgeProtocol(long nowMillis) {
    patienceEndsAtMillis = nowMillis + START_MILLIS;
  }

  /** Throws if the driver speaks another version. */
  void hear(Reply reply, long nowMillis) {
    if (reply instanceof Reply.Boot) {
      greetAnew();
    } else if (reply instanceof Reply.Hello hello) {
      greeting = requireOurVersion(hello);
      status = null;
    } else if (reply instanceof Reply.Status latest && greeting != null) {
      status = latest;
      patienceEndsAtMillis = nowMillis + SILENCE_MILLIS;
      lastProblem = "";
      numberTheOrder();
    } else if (reply instanceof Reply.Battery reading) {
      battery = reading.battery();
    } else if (reply instanceof Reply.Malformed malformed) {
      lastProblem = malformed.problem();
    }
  }

  static Reply.Hello requireOurVersion(Reply.Hello hello) {
    if (hello.version() != Lines.VERSION) {
      throw new BadInputException(
          "The driver speaks version %d of the protocol, and this release speaks version %d."
              .formatted(hello.version(), Lines.VERSION));
    }
    return hello;
  }

  private void greetAnew() {
    greeting = null;
    status = null;
  }

  private void numberTheOrder() {
    if (order != null && number == NO_ORDER && status instanceof Reply.At at) {
      number = Lines.orderAfter(at.order());
    }
  }

  String due(long nowMillis) {
    if (greeting == null) {
      return Lines.HELLO;
    }
    if (status instanceof Reply.Moving moving) {
      boolean isOurs = order != null && moving.order() == number;
      return isOurs && !held && !isSilent(nowMillis) ? Lines.RUN : Lines.HOLD;
    }
    boolean mayGo = status instanceof Reply.At && !held && !isSilent(nowMillis);
    return order != null && mayGo && arrival().isEmpty()
        ? Lines.go(number, order.port())
        : Lines.WHERE;
  }

  void begin(Driver.Order next) {
    order = next;
    number = NO_ORDER;
    numberTheOrder();
  }

  /** A robot that was reset has forgotten its order's number, but not that it has left. */
  Optional<Position> arrival() {
    return order != null
            && status instanceof Reply.At at
            && (at.order() == number || !at.position().junction().equals(order.from()))
        ? Optional.of(at.position())
        : Optional.empty();
  }

  Optional<String> fault() {
    return status instanceof Reply.Fault fault ? Optional.of(fault.text()) : Optional.empty();
  }

  /** Ends the move. If the robot has not arrived, a greeting makes it drop its order. */
  void end() {
    if (arrival().isEmpty()) {
      greetAnew();
    }
    order = null;
  }

  void setHeld(boolean now) {
    held = now;
  }

  boolean offersCoin(long nowMillis) {
    return greeting != null && greeting.hasCoin() && !isSilent(nowMillis);
  }

  Optional<Driver.Battery> battery() {
    return Optional.ofNullable(battery);
  }

  boolean isSilent(long nowMillis) {
    return nowMillis >= patienceEndsAtMillis;
  }

  Driver.Report report(long nowMillis) {
    if (isSilent(nowMillis)) {
      return new Driver.Unknown(
          lastProblem.isEmpty()
              ? "its driver does not answer"
              : "its driver gives no status, and " + lastProblem);
    }
    if (status instanceof Reply.At at) {
      return new Driver.Parked(at.position());
    }
    if (status instanceof Reply.Moving moving) {
      return new Driver.Moving(OptionalInt.of(moving.percent()));
    }
    return new Driver.Unknown(
        fault()
            .map("its driver reports the fault '%s'"::formatted)
            .orElse("its driver is starting"));
  }
}
