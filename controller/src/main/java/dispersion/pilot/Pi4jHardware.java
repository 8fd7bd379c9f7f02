package dispersion.pilot;

import dispersion.BadInputException;
import dispersion.device.Board;
import dispersion.device.DeviceException;
import dispersion.device.Devices;
import dispersion.device.HardwareCoin;
import dispersion.kit.Kit;
import dispersion.link.Body;
import dispersion.link.MoveException;
import dispersion.marker.Marker;
import dispersion.proto.Admit;
import dispersion.proto.Health;
import dispersion.proto.Hello;
import dispersion.proto.Move;
import dispersion.proto.Place;
import dispersion.proto.Route;
import dispersion.proto.TripProgress;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The real {@link HardwareAbstraction}. Degree and entry port come from markers, and the coin from
 * the hardware generator. Between trips the robot stands in a bay or at an entry bar, with its
 * reader over the tag.
 */
public final class Pi4jHardware implements Body, AutoCloseable {
  private final MotorInterlock interlock;
  private final TripDriver driver;
  private final MarkerReader markers;
  private final HardwareCoin coin;
  private final HealthReport health;

  /** Held for the length of a move, so that the link's thread keeps off the reader meanwhile. */
  private final ReentrantLock wheel = new ReentrantLock();

  /** A marker of the junction that the run has it on, wherever a hand may have put it since. */
  private volatile @Nullable Marker junction;

  private volatile int token;

  /** From the order to move until the move's end. */
  private volatile boolean underWay;

  private volatile @Nullable Move route;
  private volatile @Nullable Move abandoned;
  private volatile Route trip = Route.getDefaultInstance();
  private volatile TripProgress progress = TripProgress.getDefaultInstance();

  /** Set when a trip is called off, as a hand may then put the robot anywhere. */
  private final AtomicBoolean placeIsUnknown = new AtomicBoolean();

  private volatile OptionalInt entryPort = OptionalInt.empty();
  private volatile String remark = "";

  /** Opens the kit's devices. {@code notices} hears what the station is told as a remark. */
  public Pi4jHardware(Board board, Kit kit, Consumer<String> notices) {
    Devices devices = new Devices(board, kit);
    interlock = MotorInterlock.watching(devices);
    Drive drive = new Drive(devices, interlock);
    markers = new MarkerReader(devices, drive);
    driver = new TripDriver(drive, markers);
    health = new HealthReport(board, notices);
    coin = new HardwareCoin(board, notices.andThen(notice -> remark = notice));
  }

  @Override
  public int degree() {
    return marker().degree();
  }

  @Override
  public OptionalInt entryPort() {
    return entryPort;
  }

  @Override
  public boolean flipCoin() {
    return coin.flip();
  }

  /** Needs a {@link #route} by that port: a robot takes the floor only with the clock's leave. */
  @Override
  public void move(int port) {
    wheel.lock();
    try {
      Move move = route;
      interlock.fault(null);
      if (move == null || move.getPort() != port || move.equals(abandoned)) {
        throw new MoveException("It has no leave to move by port " + port + ".");
      }
      junction = null;
      token = move.getTo().getNode();
      driver.forget();
      junction = interlock.supervise(() -> driver.driveFromAnywhere(TripDriver.wayOf(move)));
      entryPort = OptionalInt.of(move.getTo().getEntryPort());
    } finally {
      underWay = false;
      wheel.unlock();
    }
  }

  @Override
  public void follow(Route route) {
    trip = route;
  }

  @Override
  public TripProgress drive(Consumer<TripProgress> passing) {
    wheel.lock();
    try {
      interlock.fault(null);
      Route route = trip;
      if (route.getTrip() == 0) {
        throw new MoveException("It has no leave to drive.");
      }
      if (placeIsUnknown.getAndSet(false)) {
        driver.forget();
      }
      Consumer<TripProgress> noted = passed -> progress = passed;
      progress =
          interlock.supervise(
              () -> driver.drive(route, () -> trip.getCleared(), noted.andThen(passing)));
      if (progress.getReached() == route.getWaypointsCount() - 1) {
        Marker marker = driver.marker();
        token = marker.token();
        junction = marker;
        entryPort = route.hasMove() ? OptionalInt.of(marker.number()) : entryPort;
      }
      return progress;
    } finally {
      wheel.unlock();
    }
  }

  /** The route that it has been given last. */
  public Route trip() {
    return trip;
  }

  /** How far it has come on the trip that it has driven last. */
  public TripProgress progress() {
    return progress;
  }

  @Override
  public void introduce(Hello.Builder hello) {
    hello
        .setPhysical(true)
        .setTakesRoutes(true)
        .setRemark(remark)
        .setHeld(interlock.heldForLong().orElse(""));
    // Somebody may carry a parked robot off at any time, so it looks anew.
    if (!underWay && wheel.tryLock()) {
      try {
        interlock.readBattery();
        Optional<Marker> marker = markers.readInPlace();
        marker.ifPresent(found -> hello.setPlace(found.place()).setMarkerVersion(found.version()));
        marker.filter(found -> found.token() == token).ifPresent(found -> junction = found);
      } catch (BadInputException | DeviceException e) {
        hello.setRemark(String.valueOf(e.getMessage()));
      } finally {
        wheel.unlock();
      }
      hello.setTagMissed(!hello.hasPlace());
    }
  }

  @Override
  public Optional<Health> health() {
    return Optional.of(health.of(interlock.battery()));
  }

  @Override
  public void assume(Admit admit) {
    Place place = admit.getPlace();
    token = place.getNode();
    entryPort = place.hasEntryPort() ? OptionalInt.of(place.getEntryPort()) : OptionalInt.empty();
  }

  @Override
  public void route(Move move) {
    route = move;
    abandoned = null;
    underWay = true;
  }

  @Override
  public Place place() {
    Place.Builder place = marker().place().toBuilder();
    entryPort.ifPresent(place::setEntryPort);
    return place.build();
  }

  @Override
  public void hold(String reason) {
    interlock.order(reason);
  }

  @Override
  public void release() {
    interlock.order(null);
  }

  @Override
  public void abandonMove() {
    abandoned = route;
    trip = Route.getDefaultInstance();
    placeIsUnknown.set(true);
    if (wheel.isLocked()) {
      interlock.fault("Its move was called off.");
    }
  }

  /** Stops the motors for good, from any thread. */
  @Override
  public void close() {
    interlock.close();
  }

  private Marker marker() {
    Marker marker = junction;
    if (marker != null && marker.token() == token) {
      return marker;
    }
    wheel.lock();
    try {
      // The reading since its admission may have failed by chance.
      marker =
          markers.readInPlaceTwice().orElseThrow(() -> new MoveException("It reads no marker."));
    } finally {
      wheel.unlock();
    }
    if (marker.token() != token) {
      throw new MoveException("It stands at " + marker + ".", marker.place());
    }
    junction = marker;
    return marker;
  }
}
