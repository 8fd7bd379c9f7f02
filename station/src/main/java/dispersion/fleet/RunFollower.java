package dispersion.fleet;

import dispersion.RunFailedException;
import dispersion.link.RobotLink;
import dispersion.mqtt.Futures;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * Keeps a process of robots up for as long as their run may need them. It waits a stated time for a
 * broker that is not there, and for a run that has broken off to be resumed.
 */
public final class RunFollower {
  private static final Duration GLANCE = Duration.ofMillis(100);

  /** Once one robot has heard of the end, the others get this long to hear of it and answer. */
  private static final Duration GOODBYE = Duration.ofSeconds(1);

  /**
   * What one robot knows of the run. The process goes by the first of these that any robot is in.
   */
  private enum Contact {
    DONE,
    FOLLOWING,
    FAILED,
    SILENT,
    /** The station has fallen silent, and this robot had done its part. */
    TERMINATED,
    NO_RUN_YET
  }

  private final Duration patience;
  private final Consumer<String> notices;
  private final List<Robot> robots = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Void> refusal = new CompletableFuture<>();
  private volatile String failure = "";
  private volatile boolean advised;

  public RunFollower(Duration patience, Consumer<String> notices) {
    this.patience = patience;
    this.notices = notices;
  }

  /** The listener for one more robot. */
  public RobotLink.Listener listener(String name) {
    Robot robot = new Robot(name);
    robots.add(robot);
    return robot;
  }

  /**
   * Returns when the run is done, and throws when there is no more reason to stay.
   *
   * @param listening is said once the robots would hear a beacon
   */
  public void follow(RobotHost robotHost, String listening) throws InterruptedException {
    CompletableFuture<?> broken = CompletableFuture.anyOf(refusal, robotHost.crash());
    boolean announced = false;
    String told = "";
    Contact before = Contact.NO_RUN_YET;
    // Counted in glances, so that a process that was stopped has not used up its time.
    Duration waited = Duration.ZERO;
    while (!Futures.await(broken, GLANCE)) {
      if (!announced && robotHost.isListening()) {
        announced = true;
        notices.accept(listening);
      }
      Contact contact = contact();
      Optional<String> trouble = robotHost.trouble();
      if (contact == Contact.NO_RUN_YET && robotHost.isRefused() && trouble.isPresent()) {
        throw new RunFailedException(trouble.get());
      }
      String cause = cause(contact, trouble);
      waited = cause.isEmpty() || contact != before ? Duration.ZERO : waited.plus(GLANCE);
      before = contact;
      if (contact == Contact.DONE) {
        if (waited.compareTo(GOODBYE) >= 0 || allAre(Contact.DONE)) {
          return;
        }
      } else if (!cause.isEmpty() && waited.compareTo(patience) >= 0) {
        giveUp(contact, cause);
        return;
      } else if (!cause.equals(told)) {
        tell(contact, cause, waited);
        told = cause;
      }
    }
  }

  private Contact contact() {
    return robots.stream().map(robot -> robot.contact).sorted().findFirst().orElseThrow();
  }

  private boolean allAre(Contact contact) {
    return robots.stream().allMatch(robot -> robot.contact == contact);
  }

  /** Why the process may have to end; empty while all is well. */
  private String cause(Contact contact, Optional<String> trouble) {
    return switch (contact) {
      case FOLLOWING -> "";
      case NO_RUN_YET -> trouble.orElse("");
      case SILENT, TERMINATED -> trouble.orElse("The station has fallen silent.");
      case FAILED -> "The run failed. " + failure;
      case DONE -> "The run is done.";
    };
  }

  private void tell(Contact contact, String cause, Duration waited) {
    long seconds = patience.toSeconds() - waited.toSeconds();
    if (cause.isEmpty()) {
      notices.accept(
          contact == Contact.FOLLOWING ? "The station is heard." : "Connected to the broker.");
    } else if (contact == Contact.NO_RUN_YET) {
      notices.accept("%s Waiting up to %d s for the broker.".formatted(cause, seconds));
    } else {
      notices.accept("%s Staying up to %d s for the run to be resumed.".formatted(cause, seconds));
    }
  }

  private void giveUp(Contact contact, String cause) {
    if (contact != Contact.TERMINATED) {
      throw new RunFailedException(
          "%s Gave up after %d s; --wait sets that time.".formatted(cause, patience.toSeconds()));
    }
    notices.accept("The station has gone without a last word. The robots here had terminated.");
  }

  private final class Robot implements RobotLink.Listener {
    private final String name;
    volatile Contact contact = Contact.NO_RUN_YET;

    Robot(String name) {
      this.name = name;
    }

    @Override
    public void following() {
      contact = Contact.FOLLOWING;
    }

    @Override
    public void silent(boolean terminated) {
      contact = terminated ? Contact.TERMINATED : Contact.SILENT;
    }

    @Override
    public void ended(boolean done, String reason) {
      failure = reason;
      contact = done ? Contact.DONE : Contact.FAILED;
    }

    @Override
    public void refused(String reason) {
      refusal.completeExceptionally(
          new RunFailedException("Robot '%s' was turned away. %s".formatted(name, reason)));
    }

    @Override
    public void unanswered(String advice) {
      if (!advised) {
        advised = true;
        notices.accept(advice);
      }
    }
  }
}
