package dispersion.clock;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.algorithm.Inbox;
import dispersion.algorithm.Standing;
import dispersion.proto.Displaced;
import dispersion.proto.Turn;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One of a run's k places for a robot: all that a spare needs in order to take it over. */
public final class Seat {
  /** The bay of a simulated robot, which takes up no room. */
  public static final int NO_BAY = -1;

  /**
   * A seat at one moment, to be read on any thread. A port or node that there is none of is −1.
   *
   * @param drivingPort the port by which a physical robot is under way
   * @param home the node on which it settled
   * @param turnNode the node on which it took its last turn
   */
  public record View(
      int number,
      String label,
      int node,
      int entryPort,
      int drivingPort,
      int bay,
      int home,
      long settledRound,
      Standing standing,
      Turn last,
      int turnNode,
      Supplier<Inbox> heard) {}

  final int number;
  @Nullable String name;
  int node;
  int entryPort = NO_PORT;

  /** The bay that is kept for a physical robot at its node, whether or not it is in it. */
  int bay = NO_BAY;

  /** Whether its robot is a physical one that needs no bay of the floor. */
  boolean selfParking;

  /** Whether it has trips to drive, and whether it is left at an entry bar when they are over. */
  boolean hasTrips;

  boolean endsAtBar;

  /** The bay granted at the far end of a physical robot's move. */
  int grantedBay = NO_BAY;

  /** Set while its robot is known to be out of its bay. */
  @Nullable Displaced displaced;

  Turn last = Turn.getDefaultInstance();
  int turnNode = -1;
  Standing standing;
  long coinsFlipped;

  int home = -1;
  long settledRound;

  /** Decodes what it heard in its last turn. Few ask, so that waits until one does. */
  Supplier<Inbox> heard = () -> Inbox.EMPTY;

  Seat(int number, int node, Standing standing) {
    this.number = number;
    this.node = node;
    this.standing = standing;
  }

  public int number() {
    return number;
  }

  /** The name of the robot that last took this seat. */
  public Optional<String> name() {
    return Optional.ofNullable(name);
  }

  /** The name of a robot that the station hosts in that seat. */
  public static String hostedName(int number) {
    return "sim-" + (number + 1);
  }

  /** What to call the seat's robot, even in a simulated run, where none has a name. */
  public String label() {
    return name != null ? name : hostedName(number);
  }

  public Standing standing() {
    return standing;
  }

  /** What it heard in its last turn. */
  public Inbox heard() {
    return heard.get();
  }

  public int node() {
    return node;
  }

  public boolean isPhysical() {
    return bay != NO_BAY;
  }

  public boolean isSelfParking() {
    return selfParking;
  }

  /** Whether a bay of the floor is kept for its robot. */
  boolean needsBay() {
    return isPhysical() && !selfParking;
  }

  boolean isDisplaced() {
    return displaced != null;
  }

  /** Whether a physical robot may be anywhere between its tags. */
  boolean isUnderWay() {
    return hasTrips || grantedBay != NO_BAY;
  }

  /** Whether a physical robot should be standing over a tag: in its bay, or at its entry bar. */
  boolean isAtRest() {
    return isPhysical() && !isUnderWay();
  }

  /** Whether a physical robot should be standing in its bay. */
  boolean isParked() {
    return isAtRest() && !endsAtBar;
  }

  public int bay() {
    return bay;
  }

  public long coinsFlipped() {
    return coinsFlipped;
  }

  /** A simulated robot needs no leave from traffic control. */
  boolean mayDrive() {
    return !isPhysical() || grantedBay != NO_BAY;
  }

  /** The last turn taken here; the empty one before the first. */
  public Turn last() {
    return last;
  }

  public View view() {
    int drivingPort = grantedBay == NO_BAY ? NO_PORT : last.getPort();
    return new View(
        number,
        label(),
        node,
        entryPort,
        drivingPort,
        needsBay() ? bay : NO_BAY,
        home,
        settledRound,
        standing,
        last,
        turnNode,
        heard);
  }

  public boolean hasTerminated() {
    return last.getDecision() == Turn.Decision.TERMINATE;
  }
}
