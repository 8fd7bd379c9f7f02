package dispersion.bench;

import static dispersion.marker.Measures.ROBOT_RADIUS;

import dispersion.floor.Floor;
import dispersion.floor.Junction;
import dispersion.kit.Kit;
import dispersion.track.Point;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** A floor with emulated robots on it. It counts every time that two of them touch. */
public final class Bench implements AutoCloseable {
  /** Each has threads and Pi4J contexts of its own. */
  public static final int MAX_ROBOTS = 100;

  /** The time by which {@link #advance} moves the world on. */
  public static final int SLICE_MILLIS = DriveScheduler.SLICE_MILLIS;

  private static final double OFF_THE_FLOOR_METRES = 1e6;

  private final Floor floor;
  private final Surface surface;
  private final Noise noise;
  private final Random seeds;
  private final List<EmulatedPi> robots = new CopyOnWriteArrayList<>();
  private final Set<Set<EmulatedPi>> touching = ConcurrentHashMap.newKeySet();
  private final AtomicInteger collisions = new AtomicInteger();
  private final DriveScheduler scheduler = new DriveScheduler();

  public Bench(Floor floor, Noise noise, long seed) {
    this(
        floor,
        noise.rough() ? Surface.laidByHand(floor, new Random(seed)) : Surface.of(floor),
        noise,
        seed);
  }

  Bench(Floor floor, Surface surface, Noise noise, long seed) {
    this.floor = floor;
    this.surface = surface;
    this.noise = noise;
    seeds = new Random(seed);
  }

  /** Puts a robot in a bay, with its reader over the tag. */
  public EmulatedPi park(Kit kit, int node, int bay, BooleanSupplier coin) {
    return put(kit, inBay(kit, node, bay), coin);
  }

  /** Lifts a robot, as a hand would, and sets it down in a bay. */
  public void carry(EmulatedPi robot, int node, int bay) {
    robot.chassis.carryTo(inBay(robot.kit, node, bay));
  }

  /** Takes a robot off the floor, to where its sensors find nothing. */
  public void lift(EmulatedPi robot) {
    robot.chassis.carryTo(new Pose(new Point(OFF_THE_FLOOR_METRES, robots.indexOf(robot)), 0));
  }

  /** Gives a robot a battery with that share of a full one's voltage. */
  public void charge(EmulatedPi robot, double share) {
    robot.chassis.changeBattery(share);
  }

  private Pose inBay(Kit kit, int node, int bay) {
    Junction junction = floor.junctions().get(node);
    Pose onTag = new Pose(junction.bay(bay), junction.bayRadians(bay));
    return new Pose(onTag.ahead(-kit.reader().aheadMetres()), onTag.radians());
  }

  EmulatedPi put(Kit kit, Pose pose, BooleanSupplier coin) {
    EmulatedPi robot = new EmulatedPi(this, kit, pose, coin, seeds.nextLong());
    robots.add(robot);
    return robot;
  }

  /** Takes a robot's drives. They go on only as the bench is advanced. */
  public Executor motion(EmulatedPi robot) {
    return drive -> scheduler.start(robot, drive);
  }

  /**
   * Lets all robots that are driving go on for one slice. Returns whether any has its motors on.
   */
  public boolean advance() {
    return scheduler.advance();
  }

  public boolean isIdle() {
    return scheduler.isEmpty();
  }

  public boolean isDriving(EmulatedPi robot) {
    return scheduler.has(robot);
  }

  public Floor floor() {
    return floor;
  }

  /** In the order in which they were put down. */
  public List<EmulatedPi> robots() {
    return List.copyOf(robots);
  }

  public int collisions() {
    return collisions.get();
  }

  /** How long the moves so far would have taken on a real floor. */
  public Duration floorTime() {
    return Duration.ofMillis(scheduler.drivenMillis());
  }

  Surface surface() {
    return surface;
  }

  Noise noise() {
    return noise;
  }

  /** Moves the world on for one robot. */
  void pass(EmulatedPi robot, double seconds) {
    if (robot.chassis.roll(seconds)) {
      for (EmulatedPi other : robots) {
        if (!other.equals(robot)) {
          noteContact(robot, other);
        }
      }
    }
    scheduler.pass(seconds);
  }

  private void noteContact(EmulatedPi robot, EmulatedPi other) {
    if (other.pose().at().minus(robot.pose().at()).length() < 2 * ROBOT_RADIUS) {
      collisions.addAndGet(touching.add(Set.of(robot, other)) ? 1 : 0);
    } else if (!touching.isEmpty()) {
      touching.remove(Set.of(robot, other));
    }
  }

  @Override
  public void close() {
    scheduler.close();
    robots.forEach(EmulatedPi::close);
  }
}
