package dispersion.session;

import dispersion.link.Body;
import dispersion.link.RobotLink;
import dispersion.mqtt.Endpoint;
import dispersion.mqtt.MqttBus;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One physical robot's connection to its fleet, from run to run, with a log of what happens. */
public final class RobotSession implements AutoCloseable {
  private static final Duration POLL_PERIOD = Duration.ofSeconds(2);

  private final MqttBus bus;
  private final Body body;
  private final SessionLog log;
  private final ScheduledExecutorService poller = Executors.newSingleThreadScheduledExecutor();

  /** A thread of its own, so that the link answers heartbeats while the robot drives. */
  private final ExecutorService motion = Executors.newSingleThreadExecutor();

  /** Begins to connect, and returns at once. {@code notices} must never block. */
  @SuppressWarnings("FutureReturnValueIgnored") // A poll only writes to the log.
  public RobotSession(
      Endpoint endpoint, RobotLink.Identity identity, Body body, Consumer<String> notices) {
    this.body = body;
    log = new SessionLog(notices);
    endpoint.warning().ifPresent(text -> notices.accept("Warning: " + text));
    bus = new MqttBus(endpoint, identity.name(), MqttBus.Will.of(identity));
    RobotLink link = new RobotLink(bus, identity, body, motion, log);
    String ready =
        "Robot '%s' is listening for the fleet '%s' at %s"
            .formatted(identity.name(), identity.topics().fleet(), endpoint.url());
    bus.execute(() -> link.start(() -> notices.accept(ready)));
    long millis = POLL_PERIOD.toMillis();
    poller.scheduleWithFixedDelay(
        () -> log.connection(bus.trouble()), millis, millis, TimeUnit.MILLISECONDS);
  }

  /** Fails if the connection's thread does. It never succeeds. */
  public CompletableFuture<Void> failure() {
    return bus.crash();
  }

  /** Completes when the present run ends, or else the next, with whether it ended well. */
  public CompletableFuture<Boolean> endOfRun() {
    return log.endOfRun();
  }

  /** Stops the motors before it says goodbye. */
  @Override
  public void close() {
    body.hold("its program is ending");
    body.abandonMove();
    poller.shutdownNow();
    motion.shutdownNow();
    bus.close();
  }
}
