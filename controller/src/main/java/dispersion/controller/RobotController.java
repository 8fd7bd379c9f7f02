package dispersion.controller;

import dispersion.algorithm.Algorithm;
import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Decision;
import dispersion.algorithm.Inbox;
import dispersion.algorithm.Program;
import dispersion.algorithm.Standing;
import dispersion.algorithm.Step;
import dispersion.algorithm.size.SizeCeiling;
import org.jspecify.annotations.Nullable;

/**
 * Runs one robot, a subround at a time: what it heard goes in, and what it does comes out as a
 * value. The caller delivers the broadcast, and calls {@link #move} when the round is over.
 */
public final class RobotController {
  private final Program program;
  private final SizeCeiling.@Nullable Known sized;
  private final HardwareAbstraction hardware;

  /** A robot that has done nothing yet. */
  public RobotController(Algorithm algorithm, HardwareAbstraction hardware) {
    this(algorithm.newProgram(), hardware);
  }

  /** A robot that goes on exactly where the one that packed {@code state} left off. */
  public RobotController(Algorithm algorithm, HardwareAbstraction hardware, PackedState state) {
    this(state.unpack(algorithm), hardware);
  }

  private RobotController(Program program, HardwareAbstraction hardware) {
    this.program = program;
    this.hardware = hardware;
    sized = program instanceof SizeCeiling.Known known ? known : null;
  }

  /** Takes one subround. */
  public Step step(Inbox heard) {
    Step step = program.step(heard, hardware);
    if (step == null) {
      throw new AlgorithmException("The program's step() returned null.");
    }
    if (step.decision() == Decision.LEAVE && step.port() >= hardware.degree()) {
      throw new AlgorithmException(
          "The algorithm chose port %d at a node of degree %d."
              .formatted(step.port(), hardware.degree()));
    }
    return step;
  }

  /** Carries out a step's decision to leave, and returns on arrival. Other steps need no move. */
  public void move(Step step) {
    if (step.decision() == Decision.LEAVE) {
      hardware.move(step.port());
    }
  }

  /** The whole state of this controller. */
  public PackedState pack() {
    return PackedState.of(program);
  }

  /** The length of {@link #pack}, without the work of packing. */
  public int stateBits() {
    return StateSizer.measure(program).bits();
  }

  /**
   * No less than {@link #stateBits} on a track with that largest degree, and often found with less
   * work.
   */
  public int stateBitsAtMost(int maxDegree) {
    return sized == null ? Integer.MAX_VALUE : sized.ceiling().bits(StateSizer.bitsFor(maxDegree));
  }

  /** How the robot looks to an onlooker. */
  public Standing standing() {
    return program.standing();
  }
}
