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
import dispersion.proto.Hello;
import dispersion.proto.Move;
import dispersion.proto.Place;
import java.util.OptionalInt;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The real {@link HardwareAbstraction}. Degree and entry port come from markers, and the coin from
 * the hardware generator. Between moves the robot stands in a bay, with its reader over the tag.
 */
public final class Pi4jHardware implements Body, AutoCloseable {
  private final Kit kit;
  private final Guard guard;
  private final Drive drive;
  private final MarkerReader markers;
  private final HardwareCoin coin;

  /** Held for the length of a move, so that the link's thread keeps off the reader meanwhile. */
  private final ReentrantLock wheel = new ReentrantLock();

  private volatile @Nullable Marker standingOn;
  private volatile @Nullable Move route;
  private volatile @Nullable Move abandoned;
  private volatile OptionalInt entryPort = OptionalInt.empty();
  private volatile String remark = "";

  /** Opens the kit's devices. {@code notices} hears what the station is told as a remark. */
  public Pi4jHardware(Board board, Kit kit, Consumer<String> notices) {
    Devices devices = new Devices(board, kit);
    this.kit = kit;
    guard = Guard.watching(devices);
    drive = new Drive(devices, guard);
    markers = new MarkerReader(devices, drive);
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
      guard.fault(null);
      if (move == null || move.getPort() != port || move.equals(abandoned)) {
        throw new MoveException("It has no leave to move by port " + port + ".");
      }
      standingOn = null;
      standingOn = guard.supervise(new Journey(drive, markers, kit, move)::run);
      entryPort = OptionalInt.of(move.getTo().getEntryPort());
    } finally {
      wheel.unlock();
    }
  }

  @Override
  public void introduce(Hello.Builder hello) {
    hello.setPhysical(true).setRemark(remark).setHeld(guard.held().orElse(""));
    // Until it has a part in a run, somebody may carry the robot to another bay.
    if (!hello.getReady() && wheel.tryLock()) {
      try {
        standingOn = markers.glance().orElse(null);
      } catch (BadInputException | DeviceException e) {
        standingOn = null;
        hello.setRemark(String.valueOf(e.getMessage()));
      } finally {
        wheel.unlock();
      }
    }
    Marker marker = standingOn;
    if (marker != null) {
      hello.setPlace(marker.place());
    }
  }

  @Override
  public void assume(Admit admit) {
    Place place = admit.getPlace();
    entryPort = place.hasEntryPort() ? OptionalInt.of(place.getEntryPort()) : OptionalInt.empty();
  }

  @Override
  public void route(Move move) {
    route = move;
    abandoned = null;
  }

  @Override
  public Place place() {
    Place.Builder place = marker().place().toBuilder();
    entryPort.ifPresent(place::setEntryPort);
    return place.build();
  }

  @Override
  public void hold(String reason) {
    guard.order(reason);
  }

  @Override
  public void release() {
    guard.order(null);
  }

  @Override
  public void abandonMove() {
    abandoned = route;
    guard.fault("Its move was called off.");
  }

  /** Stops the motors for good, from any thread. */
  @Override
  public void close() {
    guard.close();
  }

  private Marker marker() {
    Marker marker = standingOn;
    if (marker == null && wheel.tryLock()) {
      // The last glance may have failed by chance, after the one that the robot was admitted on.
      try {
        marker = markers.glance().or(markers::glance).orElse(null);
        standingOn = marker;
      } finally {
        wheel.unlock();
      }
    }
    if (marker == null) {
      throw new MoveException(
          "It reads no marker. Put it in its bay, with the reader over the tag.");
    }
    return marker;
  }
}
