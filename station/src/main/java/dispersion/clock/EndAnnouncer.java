package dispersion.clock;

import dispersion.link.Bus;
import dispersion.proto.Beacon;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Repeats a run's last beacon until every robot has answered it, as any one message may be lost.
 */
public final class EndAnnouncer {
  private static final int REPEAT_MILLIS = 250;

  /** Long enough for a robot to notice that its connection has died, and to make another. */
  private static final int DONE_MILLIS = 6_000;

  /**
   * After Ctrl-C somebody is waiting, and a robot that misses the news stays for a resume anyway.
   */
  private static final int FAILED_MILLIS = 1_500;

  private final BeaconSender beacons;
  private final Set<String> untold = new HashSet<>();
  private final CompletableFuture<Void> told = new CompletableFuture<>();
  private int leftMillis;

  public EndAnnouncer(BeaconSender beacons) {
    this.beacons = beacons;
  }

  public void begin(Beacon.Phase phase, String reason, Stream<String> audience) {
    audience.forEach(untold::add);
    leftMillis = phase == Beacon.Phase.DONE ? DONE_MILLIS : FAILED_MILLIS;
    beacons.announce(phase, reason);
    if (untold.isEmpty()) {
      told.complete(null);
    }
  }

  public void onGoodbye(String name) {
    if (untold.remove(name) && untold.isEmpty()) {
      told.complete(null);
    }
  }

  public void onPulse() {
    leftMillis -= Bus.PULSE_MILLIS;
    if (leftMillis <= 0) {
      told.complete(null);
    } else if (!told.isDone() && leftMillis % REPEAT_MILLIS == 0) {
      beacons.sendNow();
    }
  }

  public CompletableFuture<Void> told() {
    return told;
  }
}
