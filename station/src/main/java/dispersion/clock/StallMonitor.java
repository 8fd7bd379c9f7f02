package dispersion.clock;

import dispersion.RunFailedException;
import dispersion.link.Bus;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Counts the time without progress: says what the run waits for, and in the end gives up. */
final class StallMonitor {
  /** After this long, all that is unanswered is sent again. */
  private static final int RESEND_MILLIS = 500;

  /** After this long, the overview and the beacon name those whom the run waits for. */
  private static final int STALL_MILLIS = 1_500;

  /** After this long the operator is told why, unless a robot is driving. */
  private static final int NOTICE_MILLIS = 5_000;

  /** What the run is doing during one pulse. */
  enum Activity {
    /** Its next step is ready, and waits for the operator or the pace. */
    GATED,
    /** It is paused, and a step that was under way is not finished. */
    PAUSING,
    PLAYING
  }

  private final AwaitedRobots awaitedRobots;
  private final BrokerCheck broker;
  private final BeaconSender beacons;
  private final Duration timeout;
  private final Consumer<String> notices;

  /** The time for which a reply has been overdue, and the part of it not paused. */
  private long quietMillis;

  private long idleMillis;
  private String lastNotice = "";

  StallMonitor(
      AwaitedRobots awaitedRobots,
      BrokerCheck broker,
      BeaconSender beacons,
      Duration timeout,
      Consumer<String> notices) {
    this.awaitedRobots = awaitedRobots;
    this.broker = broker;
    this.beacons = beacons;
    this.timeout = timeout;
    this.notices = notices;
  }

  void onProgress() {
    idleMillis = 0;
    quietMillis = 0;
    lastNotice = "";
  }

  /** Returns whether it is time to ask again. Throws once the timeout is reached. */
  boolean onPulse(Activity activity) {
    idleMillis = activity == Activity.PLAYING ? idleMillis + Bus.PULSE_MILLIS : 0;
    quietMillis = activity == Activity.GATED ? 0 : quietMillis + Bus.PULSE_MILLIS;
    beacons.nameOverdue(
        isStalled() ? awaitedRobots.overdue().map(member -> member.life) : Stream.empty());
    broker.onPulse(isStalled() && awaitedRobots.missesAnswers());
    if (idleMillis >= timeout.toMillis()) {
      throw new RunFailedException(
          "Gave up after %d s of waiting for %s.".formatted(timeout.toSeconds(), awaited()));
    }
    if (idleMillis > 0 && idleMillis % NOTICE_MILLIS == 0 && !awaitedRobots.isForDriving()) {
      String notice = "Waiting for " + awaited() + ".";
      if (!notice.equals(lastNotice) && !broker.isLost()) {
        lastNotice = notice;
        notices.accept(notice);
      }
    }
    return quietMillis > 0 && quietMillis % RESEND_MILLIS == 0;
  }

  boolean isStalled() {
    return quietMillis >= STALL_MILLIS;
  }

  boolean isLongStalled() {
    return quietMillis >= NOTICE_MILLIS;
  }

  /** Whom the run waits for, in words. */
  String awaited() {
    return brokerFault().orElseGet(awaitedRobots::describe);
  }

  /** The same, if it is the broker that holds the run up. */
  Optional<String> brokerFault() {
    return broker
        .blame(awaitedRobots.hearsRobots())
        .or(
            () ->
                awaitedRobots
                    .failingTopics()
                    .filter(topics -> isLongStalled())
                    .map(BrokerCheck::drops));
  }
}
