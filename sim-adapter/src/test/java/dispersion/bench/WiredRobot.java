package dispersion.bench;

import dispersion.device.Devices;
import dispersion.device.Ntag213;
import dispersion.floor.Floor;
import dispersion.floor.Junction;
import dispersion.floor.Tape;
import dispersion.kit.Kit;
import dispersion.track.Point;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A robot on the bench whose computer is a virtual machine, and what a test does to it. The floor's
 * first edge must run east from the first junction. Times are the machine's.
 */
public final class WiredRobot implements AutoCloseable {
  /** The size of one access, and of its reply. */
  public static final int ACCESS_BYTES = 128;

  /** The usual noise. The bench does not delay the control loop, as a real kernel does that. */
  private static final Noise NOISE = Noise.of(Noise.of(Map.of()).toSetup().setRough(false).build());

  private static final int PRESS_MILLIS = 200;

  /** Robots turn and stop near a junction, and not this far along an edge. */
  private static final double CRUISING_METRES = 0.7;

  private record Wait(BooleanSupplier condition, CompletableFuture<Void> over) {}

  private final Kit kit;
  private final Bench bench;
  private final Random coins = new Random(1);
  private final List<Wait> waits = new ArrayList<>();
  private final List<NtagChip> heldTags = new ArrayList<>();
  private EmulatedPi pi;
  private VirtualWires wires;
  private boolean flipsTails;
  private long lastPoweredNanos;
  private long poweredNanos;
  private long poweredLineReads;

  public WiredRobot(String kit, Floor floor) {
    this.kit = Kit.open(kit);
    List<Tape> tapes =
        Stream.concat(floor.tapes().stream(), Stream.of(EmulatedPerson.LINE)).toList();
    Surface surface = new Surface(tapes, floor.junctions().stream().map(Junction::centre).toList());
    surface.tags().putAll(Surface.of(floor).tags());
    bench = new Bench(floor, surface, NOISE, 1);
    switchOn(EmulatedPerson.ON_THE_LINE);
  }

  private void switchOn(Pose pose) {
    pi = bench.put(kit, pose, () -> !flipsTails && coins.nextBoolean());
    pi.circuit.beforeLineRead = () -> poweredLineReads += pi.chassis.isPowered() ? 1 : 0;
    wires = new VirtualWires(pi);
  }

  /** Turns an access of the machine into its reply. */
  public synchronized void serve(byte[] access) throws IOException {
    long before = wires.nanos;
    boolean wasPowered = pi.chassis.isPowered();
    wires.serve(ByteBuffer.wrap(access).order(ByteOrder.LITTLE_ENDIAN));
    if (wasPowered) {
      poweredNanos += wires.nanos - before;
      lastPoweredNanos = wires.nanos;
    }
    waits.removeIf(wait -> wait.condition().getAsBoolean() && wait.over().complete(null));
  }

  /** Completes at the first access after which the condition holds. */
  public synchronized CompletableFuture<Void> when(BooleanSupplier condition) {
    Wait wait = new Wait(condition, new CompletableFuture<>());
    waits.add(wait);
    return wait.over();
  }

  public synchronized Duration now() {
    return Duration.ofNanos(wires.nanos);
  }

  /** When the motors last had power. That is now, if they have. */
  public synchronized Duration lastPowered() {
    return Duration.ofNanos(lastPoweredNanos);
  }

  /** Whether it drives along the open part of the first edge, where it has no cause to stop. */
  public synchronized boolean isCruising() {
    return pi.chassis.isPowered() && metresTo(0) > CRUISING_METRES && metresTo(1) > CRUISING_METRES;
  }

  public synchronized double metresTo(int node) {
    return pi.pose().at().minus(bench.floor().junctions().get(node).centre()).length();
  }

  /** How far its reader is from the nearest bay's tag at that junction. */
  public synchronized double metresToBayAt(int node) {
    Point reader = pi.pose().ahead(kit.reader().aheadMetres());
    Junction junction = bench.floor().junctions().get(node);
    return IntStream.range(0, junction.bays())
        .mapToDouble(bay -> junction.bay(bay).minus(reader).length())
        .min()
        .orElseThrow();
  }

  /** How often the line sensors have been read while the motors ran, since the last call. */
  public synchronized double takeLoopHertz() {
    double hertz = poweredLineReads / (double) kit.line().pins().size() / (poweredNanos / 1e9);
    poweredLineReads = 0;
    poweredNanos = 0;
    return hertz;
  }

  /** How many bytes programs have read from /dev/hwrng since the machine's start. */
  public synchronized long randomBytes() {
    return wires.randomBytes;
  }

  /** Makes it lose each election, so that it is the robot that has to drive. */
  public synchronized void flipOnlyTails() {
    flipsTails = true;
  }

  /** Gives the answers of a person who helps with the self-test. */
  public synchronized UnaryOperator<String> helper() {
    EmulatedPerson person =
        new EmulatedPerson(bench, pi, bench.put(kit, EmulatedPerson.AWAY, () -> false));
    return prompt -> {
      synchronized (this) {
        return person.answer(prompt);
      }
    };
  }

  public synchronized void holdBlankTagToReader() {
    NtagChip tag = new NtagChip(2000 + heldTags.size(), "");
    heldTags.add(tag);
    pi.chassis.carryTo(EmulatedPerson.ON_THE_LINE);
    bench.surface().tags().put(pi.pose().ahead(kit.reader().aheadMetres()), tag);
  }

  /** What the tags that were held to its reader have now, as another robot reads them. */
  public synchronized List<String> heldTags() {
    Pose aside = new Pose(new Point(30, 30), 0);
    Ntag213 reader = new Ntag213(new Devices(bench.put(kit, aside, () -> false), kit).reader());
    List<String> contents = new ArrayList<>();
    for (NtagChip tag : heldTags) {
      bench.surface().tags().put(aside.ahead(kit.reader().aheadMetres()), tag);
      contents.add(reader.read(10).orElseThrow().content());
    }
    return contents;
  }

  /** Stands it on the first edge, facing the first junction from that far. */
  public synchronized void putOnEdge(double metres) {
    Point junction = bench.floor().junctions().get(0).centre();
    pi.chassis.carryTo(new Pose(junction.plus(new Point(metres, 0)), Math.PI));
  }

  public synchronized void putInFirstBay() {
    bench.carry(pi, 0, 0);
  }

  /** Returns when that was. */
  public synchronized Duration pressButton() {
    Circuit circuit = pi.circuit;
    circuit.buttonDown = true;
    pi.time.after(PRESS_MILLIS, () -> circuit.buttonDown = false);
    return now();
  }

  public synchronized void switchMotorBoard(boolean on) {
    wires.motorBoardIsOff = !on;
  }

  /** The robot stays where it is, and its chips forget all that they were told. */
  public synchronized void cutPower() {
    Pose pose = pi.pose();
    bench.lift(pi);
    switchOn(pose);
  }

  @Override
  public void close() {
    bench.close();
  }
}
