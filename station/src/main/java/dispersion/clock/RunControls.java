package dispersion.clock;

import static java.util.Objects.requireNonNull;
import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.algorithm.AlgorithmException;
import dispersion.link.Bus;
import dispersion.link.Topics;
import dispersion.link.Wire;
import dispersion.proto.Answer;
import dispersion.proto.Arrival;
import dispersion.proto.Beacon;
import dispersion.proto.Confirmed;
import dispersion.proto.Entry;
import dispersion.proto.Fault;
import dispersion.proto.Hello;
import dispersion.proto.Incident;
import dispersion.proto.Moved;
import dispersion.proto.Status;
import dispersion.proto.Stepped;
import dispersion.sim.Outcome;
import dispersion.track.Tokens;
import dispersion.traffic.Layout;
import dispersion.traffic.Traffic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Carries the state of the operator's gate to the robots' motors, and into the log. */
final class RunControls {
  private final OperatorGate gate;
  private final RunState runState;
  private final List<String> hosted;
  private final BeaconSender beacons;
  private final Journal journal;
  private final Consumer<Entry> commit;
  private final Consumer<String> notices;

  /** Whether a physical robot has joined that is not one of the station's emulated ones. */
  private boolean hasRealRobots;

  RunControls(OperatorGate gate, RunState runState, List<String> hosted, BeaconSender beacons, Journal journal, Consumer<Entry> commit, Consumer<String> notices) {
    this.gate = gate;
    this.runState = runState;
    this.hosted = hosted;
    this.beacons = beacons;
    this.journal = journal;
    this.commit = commit;
    this.notices = notices;
    runState.seats().forEach(this::onSeated);
  }

  void onSeated(Seat seat) {
    hasRealRobots |= seat.isPhysical() && !hosted.contains(seat.label());
  }

  /** Stops the robots until the operator has done that. */
  void ask(String advice) {
    gate.request(advice);
    signalMotors();
    record();
    notices.accept(advice);
  }

  void record() {
    if (!gate.controls().equals(runState.controls())) {
      commit.accept(Entry.newBuilder().setControls(gate.controls()).build());
      journal.sync();
    }
  }

  void signalMotors() {
    Beacon.Phase phase =
        gate.isHalted() || needsStart() || !gate.requests().isEmpty()
            ? Beacon.Phase.HALTED
            : Beacon.Phase.RUNNING;
    if (phase != beacons.phase()) {
      beacons.announce(phase, "");
    }
  }

  boolean needsStart() {
    return hasRealRobots && !gate.isStarted();
  }

  boolean isAttended() {
    return gate.isAttended();
  }
}
