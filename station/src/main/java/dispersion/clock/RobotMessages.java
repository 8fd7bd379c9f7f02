package dispersion.clock;

import static java.util.Objects.requireNonNull;

import dispersion.RunFailedException;
import dispersion.algorithm.AlgorithmException;
import dispersion.link.Topics;
import dispersion.link.Wire;
import dispersion.proto.Answer;
import dispersion.proto.Entry;
import dispersion.proto.Hello;
import dispersion.proto.Status;
import dispersion.proto.Stepped;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks the answers and statuses that robots send, and passes each to the part that it concerns.
 */
final class RobotMessages {
  /** The parts of the clock that follow the robots. */
  record Parts(
      Roster roster,
      Admission admission,
      LivenessMonitor liveness,
      PlaceCheck places,
      TripOrders orders,
      MoveReports moves) {}

  private final long clock;
  private final RunState runState;
  private final Placement placement;
  private final Parts parts;
  private final Consumer<Entry> commit;
  private long ignored;

  RobotMessages(
      long clock, RunState runState, Placement placement, Parts parts, Consumer<Entry> commit) {
    this.clock = clock;
    this.runState = runState;
    this.placement = placement;
    this.parts = parts;
    this.commit = commit;
  }

  /** How many were malformed, or from a stranger, an old life or another run. */
  long ignored() {
    return ignored;
  }

  void onAnswer(String topic, byte[] payload) {
    Answer answer = Wire.parse(Answer.parser(), payload);
    SeatedRobot member =
        answer == null ? null : parts.roster().sender(Topics.speaker(topic), answer.getLife());
    if (answer == null || member == null) {
      ignored++;
      return;
    }
    Stepped stepped = runState.record(member.seat, answer.getTurn());
    if (stepped != null) {
      try {
        commit.accept(Entry.newBuilder().setStepped(stepped).build());
      } catch (AlgorithmException e) {
        throw new RunFailedException(placement.stopped(member, requireNonNull(e.getMessage())), e);
      }
    }
  }

  void onStatus(String name, @Nullable Status status) {
    if (status == null || status.getVersion() == 0 || !Topics.isName(name)) {
      ignored++;
    } else if (status.getVersion() != Wire.VERSION) {
      ignored++;
      parts
          .admission()
          .refuse(name, status.getLife(), Wire.versionClash(status.getVersion(), Wire.VERSION));
    } else {
      route(name, placement.withTokens(status));
    }
  }

  private void route(String name, Status status) {
    SeatedRobot member = parts.roster().sender(name, status.getLife());
    if (status.hasHello() && status.getHello().getClock() == clock) {
      onHello(name, status.getLife(), member, status.getHello());
    } else if (status.hasGone()) {
      parts.liveness().onGone(name, status.getGone().getConnection());
      parts.admission().onGone(name, status.getGone().getConnection());
    } else if (member != null && status.hasArrival()) {
      parts.moves().onArrival(member, status.getArrival());
    } else if (member != null && status.hasProgress()) {
      if (parts.orders().onProgress(member, status.getProgress())) {
        parts.places().onArrival(member.seat);
      }
    } else if (member != null && status.hasFault()) {
      parts.moves().onFault(member, status.getFault());
    } else {
      ignored++;
    }
  }

  private void onHello(String name, long life, @Nullable SeatedRobot member, Hello hello) {
    if (member == null) {
      parts.admission().onHello(name, life, hello);
    } else if (parts.liveness().onHeartbeat(member, hello)) {
      parts.places().onHeartbeat(member, hello);
      parts.moves().noteDriving(member, hello);
    }
  }
}
