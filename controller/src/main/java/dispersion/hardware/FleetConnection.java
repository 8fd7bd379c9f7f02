package dispersion.hardware;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.command.Shell;
import dispersion.driver.DriverBody;
import dispersion.link.RobotLink;
import dispersion.link.Topics;
import dispersion.mqtt.Credentials;
import dispersion.mqtt.Endpoint;
import dispersion.mqtt.Futures;
import dispersion.mqtt.Login;
import dispersion.session.RobotSession;
import java.nio.file.Path;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Joins a robot of your own to a fleet. It takes part in each run until it is closed. It makes a
 * new connection when one breaks, gets the robot's state back from the station after a restart, and
 * passes on the emergency stop.
 */
public final class FleetConnection implements AutoCloseable {
  /**
   * Where the fleet is, and as whom the robot comes. These are the options of {@code
   * dispersion-robot run}.
   */
  public static final class Builder {
    private @Nullable String broker;
    private @Nullable String fleet;
    private @Nullable String name;
    private @Nullable Path bundle;
    private @Nullable Path caFile;
    private @Nullable Login login;
    private Consumer<String> log = System.err::println;

    private Builder() {}

    /**
     * A bundle from {@code dispersion provision}, which names the broker, the fleet and the robot.
     */
    public Builder credentials(Path bundle) {
      this.bundle = bundle;
      return this;
    }

    /** Such as {@code tcp://station.local:1883}. Default: the bundle's, or one on this machine. */
    public Builder broker(String url) {
      broker = url;
      return this;
    }

    /** Without a bundle, the fleet's name. Default: {@code default}. */
    public Builder fleet(String fleet) {
      this.fleet = fleet;
      return this;
    }

    /** Without a bundle, the robot's name. It needs one. */
    public Builder name(String name) {
      this.name = name;
      return this;
    }

    /** For a broker that wants a password. */
    public Builder login(String user, String password) {
      login = new Login(user, password);
      return this;
    }

    /** The authorities that vouch for a broker with TLS. Default: the system's. */
    public Builder caFile(Path caFile) {
      this.caFile = caFile;
      return this;
    }

    /**
     * Gets a sentence for each thing that happens, in a thread of its own. Default: standard error.
     */
    public Builder log(Consumer<String> log) {
      this.log = log;
      return this;
    }

    /**
     * Begins to connect, and returns at once.
     *
     * @throws BadInputException if the settings are wrong
     */
    public FleetConnection join(RobotHardware hardware) {
      Credentials credentials = bundle == null ? null : Credentials.read(bundle);
      if (credentials != null && credentials.isStation()) {
        throw new BadInputException(
            "%s is the station's bundle. Give a robot's.".formatted(bundle));
      }
      String robot = agreed("name", name, credentials == null ? null : credentials.name());
      if (robot == null) {
        throw new BadInputException("The robot needs a name, or credentials.");
      }
      String ours = agreed("fleet", fleet, credentials == null ? null : credentials.fleet());
      Topics topics = new Topics(requireNonNullElse(ours, "default"));
      String usual = credentials == null ? "127.0.0.1" : credentials.broker();
      Endpoint endpoint = Endpoint.parse(requireNonNullElse(broker, usual), credentials, caFile);
      return new FleetConnection(
          login == null ? endpoint : endpoint.as(login),
          new RobotLink.Identity(topics, robot),
          hardware,
          log);
    }

    private static @Nullable String agreed(
        String what, @Nullable String asked, @Nullable String provisioned) {
      if (asked != null && provisioned != null && !asked.equals(provisioned)) {
        throw new BadInputException(
            "The credentials have the %s '%s'. Leave out %s().".formatted(what, provisioned, what));
      }
      return provisioned != null ? provisioned : asked;
    }
  }

  private static final int MOST_WAITING_NOTICES = 1_000;

  /** The link's thread passes on the emergency stop, so it must never wait for a user's log. */
  private final ExecutorService logger =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MOST_WAITING_NOTICES),
          new ThreadPoolExecutor.DiscardOldestPolicy());

  private final HardwareDriver driver;
  private final RobotSession session;

  private FleetConnection(
      Endpoint endpoint,
      RobotLink.Identity identity,
      RobotHardware hardware,
      Consumer<String> log) {
    Consumer<String> notices = text -> logger.execute(() -> log.accept(Shell.printable(text)));
    driver = HardwareDriver.of(hardware);
    session = new RobotSession(endpoint, identity, new DriverBody(driver, notices), notices);
  }

  /** Begins to describe a connection. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Waits for the end of a run, and returns whether it ended well. The robot stays ready for the
   * next.
   *
   * @throws dispersion.RunFailedException if the connection or the hardware has failed for good
   */
  public boolean awaitEndOfRun() throws InterruptedException {
    CompletableFuture<Boolean> end = session.endOfRun();
    Futures.await(CompletableFuture.anyOf(session.failure(), driver.failure(), end));
    return end.join();
  }

  /** Holds the robot, and leaves the fleet. The hardware stays open. */
  @Override
  public void close() {
    try (driver) {
      session.close();
    } finally {
      logger.shutdown();
    }
  }
}
