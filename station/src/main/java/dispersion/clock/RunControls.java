package dispersion.clock;

import dispersion.proto.Beacon;
import dispersion.proto.Entry;
import java.util.List;
import java.util.function.Consumer;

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

  RunControls(
      OperatorGate gate,
      RunState runState,
      List<String> hosted,
      BeaconSender beacons,
      Journal journal,
      Consumer<Entry> commit,
      Consumer<String> notices) {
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
