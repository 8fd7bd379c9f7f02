package dispersion.driver;

import dispersion.link.Body;
import dispersion.link.MoveException;
import dispersion.link.Wire;
import dispersion.proto.Admit;
import dispersion.proto.Health;
import dispersion.proto.Hello;
import dispersion.proto.Move;
import dispersion.proto.Place;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts a {@link Driver} behind a robot's link, as a robot that parks by its own means. */
public final class DriverBody implements Body {
  /**
   * A fair coin does this less than once in 10^14 flips. A stuck one would never end an election.
   */
  private static final int MOST_EQUAL_FLIPS = 48;

  private final Driver driver;
  private final Consumer<String> notices;
  private final SecureRandom systemCoin = new SecureRandom();

  /** The place that the station has checked, or will check before the algorithm next senses it. */
  private volatile Place place = Place.getDefaultInstance();

  private boolean held = true;
  private boolean lastFlip;
  private int equalFlips;

  /** The move last ordered, unless it was called off; whether it is unfinished; and its thread. */
  private @Nullable Move order;

  private boolean underWay;
  private @Nullable Thread mover;

  public DriverBody(Driver driver, Consumer<String> notices) {
    this.driver = driver;
    this.notices = notices;
  }

  @Override
  public synchronized void introduce(Hello.Builder hello) {
    hello.setPhysical(true).setSelfParking(true);
    Driver.Report report = driver.report();
    if (report instanceof Driver.Unknown unknown) {
      hello.setHeld(Wire.reason(unknown.reason())).setTagMissed(!underWay);
    } else if (report instanceof Driver.Moving moving) {
      moving.percent().ifPresent(hello::setPercentDriven);
      hello.setHeld(underWay ? "" : "it is moving without an order").setTagMissed(!underWay);
    } else if (report instanceof Driver.Parked parked && !underWay) {
      hello.setPlace(placeOf(parked.position()));
    }
  }

  private static Place.Builder placeOf(Position position) {
    Place.Builder place =
        Place.newBuilder().setJunction(position.junction()).setDegree(position.degree());
    position.entryPort().ifPresent(place::setEntryPort);
    return place;
  }

  @Override
  public Optional<Health> health() {
    return driver
        .battery()
        .map(
            battery ->
                Health.newBuilder()
                    .setBatteryMillivolts(battery.millivolts())
                    .setBatteryLow(battery.isLow())
                    .build());
  }

  @Override
  public void assume(Admit admit) {
    place = admit.getPlace();
  }

  @Override
  public Place place() {
    return place;
  }

  @Override
  public int degree() {
    return place.getDegree();
  }

  @Override
  public OptionalInt entryPort() {
    Place here = place;
    return here.hasEntryPort() ? OptionalInt.of(here.getEntryPort()) : OptionalInt.empty();
  }

  @Override
  public boolean flipCoin() {
    Optional<Boolean> own = equalFlips < MOST_EQUAL_FLIPS ? driver.flipCoin() : Optional.empty();
    if (own.isEmpty()) {
      return systemCoin.nextBoolean();
    }
    equalFlips = own.get() == lastFlip ? equalFlips + 1 : 1;
    lastFlip = own.get();
    if (equalFlips == MOST_EQUAL_FLIPS) {
      notices.accept("The robot's coin is stuck, so coins now come from the operating system.");
    }
    return lastFlip;
  }

  @Override
  public synchronized void route(Move move) {
    order = move;
    underWay = true;
  }

  @Override
  public void move(int port) {
    Move move = begin(port);
    Place to = move.getTo();
    Position expected =
        new Position(to.getJunction(), to.getDegree(), OptionalInt.of(to.getEntryPort()));
    try {
      Position found = driver.move(new Driver.Order(move.getFromJunction(), port, expected));
      Place.Builder arrived = placeOf(found).setNode(to.getNode());
      // A robot that was reset on arrival may know its junction, and not how it came in.
      if (found.entryPort().isEmpty() && found.junction().equals(expected.junction())) {
        arrived.setEntryPort(to.getEntryPort());
      }
      place = arrived.build();
    } catch (InterruptedException calledOff) {
      throw new MoveException("Its move was called off.");
    } finally {
      end(move);
    }
  }

  private synchronized Move begin(int port) {
    if (order == null || order.getPort() != port) {
      throw new MoveException("It has no leave to move by port " + port + ".");
    }
    if (order.getTo().getJunction().length() > Position.MAX_NAME_CHARS) {
      throw new MoveException(
          "The name of its next junction has more than %d characters."
              .formatted(Position.MAX_NAME_CHARS));
    }
    mover = Thread.currentThread();
    return order;
  }

  private synchronized void end(Move move) {
    underWay &= !move.equals(order);
    mover = null;
    // An interrupt that came too late for this move must not hit the next.
    boolean unused = Thread.interrupted();
  }

  @Override
  public synchronized void abandonMove() {
    order = null;
    underWay = false;
    if (mover != null) {
      mover.interrupt();
    }
  }

  @Override
  public void hold(String reason) {
    setHeld(true);
  }

  @Override
  public void release() {
    setHeld(false);
  }

  private synchronized void setHeld(boolean now) {
    if (now != held) {
      held = now;
      driver.setHeld(now);
    }
  }
}
