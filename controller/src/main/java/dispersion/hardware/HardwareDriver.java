package dispersion.hardware;

import static java.util.Objects.requireNonNull;

import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.driver.Daemons;
import dispersion.driver.Driver;
import dispersion.driver.Position;
import dispersion.link.MoveException;
import java.util.List;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Drives a user's {@link RobotHardware}. It is public for the robot's command, and not stable. */
public final class HardwareDriver implements Driver {
  private static final int SAMPLE_MILLIS = 200;
  private static final long STALE_NANOS = TimeUnit.SECONDS.toNanos(2);

  private record Sample(Report report, long atNanos) {}

  private final RobotHardware hardware;
  private final CompletableFuture<Void> failure = new CompletableFuture<>();

  /** Held for each call that the hardware is promised to get alone. */
  private final ReentrantLock inUse = new ReentrantLock(true);

  /**
   * Taken in a thread of its own, so that hardware that hangs cannot keep a stop from being heard.
   */
  private volatile Sample sample = new Sample(new Unknown("it is starting"), System.nanoTime());

  private volatile Optional<Battery> battery = Optional.empty();
  private volatile boolean moving;
  private boolean held = true;
  private @Nullable AutoCloseable owned;
  private @Nullable Thread sampler;

  private HardwareDriver(RobotHardware hardware) {
    this.hardware = hardware;
  }

  static HardwareDriver of(RobotHardware hardware) {
    HardwareDriver driver = new HardwareDriver(hardware);
    hardware.hold();
    driver.sampler = Daemons.start("hardware", driver::keepSampling);
    return driver;
  }

  /** Opens the hardware that a jar offers, from {@code NAME} or {@code NAME:SETTINGS}. */
  public static HardwareDriver named(String choice) {
    String[] parts = choice.split(":", 2);
    RobotHardware hardware;
    try {
      hardware = provider(parts[0]).open(parts.length > 1 ? parts[1] : "");
    } catch (BadInputException | RunFailedException inWords) {
      throw inWords;
    } catch (RuntimeException | LinkageError | ServiceConfigurationError e) {
      throw new RunFailedException("The hardware '%s' does not open: %s".formatted(parts[0], e), e);
    }
    HardwareDriver driver = of(hardware);
    driver.owned = hardware instanceof AutoCloseable closeable ? closeable : null;
    return driver;
  }

  private static HardwareProvider provider(String name) {
    List<HardwareProvider> all =
        ServiceLoader.load(HardwareProvider.class, HardwareProvider.class.getClassLoader()).stream()
            .map(ServiceLoader.Provider::get)
            .toList();
    List<HardwareProvider> found = all.stream().filter(each -> each.name().equals(name)).toList();
    if (found.size() > 1) {
      throw new BadInputException(
          "Two jars offer hardware named '%s'. Rename one.".formatted(name));
    }
    if (found.isEmpty()) {
      String names = all.stream().map(HardwareProvider::name).collect(Collectors.joining(", "));
      throw new BadInputException(
          "No jar offers hardware named '%s'. %s"
              .formatted(
                  name,
                  all.isEmpty()
                      ? "Put yours in DISPERSION_CLASSPATH."
                      : "There is: " + names + "."));
    }
    return found.get(0);
  }

  private void keepSampling() throws InterruptedException {
    while (true) {
      if (inUse.tryLock()) {
        try {
          sample = new Sample(look(() -> new Parked(position())), System.nanoTime());
        } finally {
          inUse.unlock();
        }
      } else if (moving) {
        Report driving = look(() -> new Moving(hardware.percentDriven()));
        synchronized (this) {
          sample = moving ? new Sample(driving, System.nanoTime()) : sample;
        }
      }
      Thread.sleep(SAMPLE_MILLIS);
    }
  }

  private Report look(Supplier<Report> reading) {
    try {
      battery =
          hardware
              .battery()
              .map(
                  found ->
                      new Battery(
                          (int) Math.max(0, Math.round(1000 * found.volts())), found.isLow()));
      return reading.get();
    } catch (RuntimeException | LinkageError e) {
      return new Unknown("its hardware throws " + e);
    }
  }

  private Position position() {
    return new Position(hardware.junction(), hardware.degree(), hardware.entryPort());
  }

  @Override
  public Report report() {
    Sample latest = sample;
    return System.nanoTime() - latest.atNanos() > STALE_NANOS
        ? new Unknown("its hardware does not answer")
        : latest.report();
  }

  @Override
  public Optional<Battery> battery() {
    return battery;
  }

  @Override
  public Position move(Order order) throws InterruptedException {
    awaitRelease();
    inUse.lockInterruptibly();
    try {
      if (position().junction().equals(order.from())) {
        moving = true;
        hardware.move(order.port());
      }
      Position arrived = position();
      synchronized (this) {
        moving = false;
        sample = new Sample(new Parked(arrived), System.nanoTime());
      }
      return arrived;
    } catch (RuntimeException | LinkageError e) {
      throw new MoveException("Its hardware throws %s.".formatted(e));
    } finally {
      moving = false;
      inUse.unlock();
    }
  }

  private synchronized void awaitRelease() throws InterruptedException {
    while (held) {
      wait();
    }
  }

  @Override
  public synchronized void setHeld(boolean now) {
    try {
      if (now) {
        hardware.hold();
      } else {
        hardware.release();
      }
      held = now;
      notifyAll();
    } catch (RuntimeException | LinkageError e) {
      held = true;
      failure.completeExceptionally(
          new RunFailedException(
              "The hardware's %s() throws %s.".formatted(now ? "hold" : "release", e), e));
    }
  }

  @Override
  public Optional<Boolean> flipCoin() {
    try {
      if (!inUse.tryLock(SAMPLE_MILLIS, TimeUnit.MILLISECONDS)) {
        return Optional.empty();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
    try {
      return Optional.of(hardware.flipCoin());
    } finally {
      inUse.unlock();
    }
  }

  @Override
  public CompletableFuture<Void> failure() {
    return failure;
  }

  @Override
  public void close() {
    requireNonNull(sampler).interrupt();
    try (AutoCloseable closing = owned) {
      setHeld(true);
    } catch (Exception e) {
      throw new RunFailedException("The hardware does not close: " + e, e);
    }
  }
}
