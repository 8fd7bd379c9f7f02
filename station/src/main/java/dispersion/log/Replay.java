package dispersion.log;

import dispersion.RunFailedException;
import dispersion.algorithm.Algorithm;
import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Inbox;
import dispersion.algorithm.Step;
import dispersion.clock.Journal;
import dispersion.clock.RunState;
import dispersion.clock.Seat;
import dispersion.controller.HardwareAbstraction;
import dispersion.controller.PackedState;
import dispersion.controller.ProgramFailure;
import dispersion.controller.RobotController;
import dispersion.link.Vocabulary;
import dispersion.link.Wire;
import dispersion.proto.Entry;
import dispersion.proto.Stepped;
import dispersion.proto.Turn;
import dispersion.track.Track;
import java.util.List;
import java.util.OptionalInt;

/** Feeds recorded inputs through the real controller, and checks each turn against the record. */
public final class Replay {
  private final RunState runState;
  private final Track track;
  private final Vocabulary vocabulary;
  private final RecordedHardware hardware = new RecordedHardware();
  private final List<RobotController> controllers;

  /** The run state must be new. */
  public Replay(RunState runState) {
    this.runState = runState;
    Algorithm algorithm = runState.scenario().algorithm();
    track = runState.scenario().track();
    vocabulary = new Vocabulary(algorithm);
    controllers =
        runState.seats().stream().map(seat -> new RobotController(algorithm, hardware)).toList();
  }

  /** Checks the rest of a log, and passes on each entry once the run state has taken it. */
  public void play(LogReader log, Journal onlooker) throws InterruptedException {
    for (Entry entry = log.next(); entry != null; entry = log.next()) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      try {
        apply(entry);
      } catch (AlgorithmException e) {
        throw new RunFailedException(
            "The first difference is at byte %d%s. %s"
                .formatted(log.offset(), where(entry), e.getMessage()),
            e);
      }
      onlooker.append(entry);
    }
  }

  /** Throws {@link AlgorithmException} if the entry is not what the controller would have made. */
  public void apply(Entry entry) {
    runState.apply(entry);
    if (entry.hasStepped()) {
      check(entry.getStepped(), runState.seats().get(entry.getStepped().getSeat()).heard());
    }
  }

  private void check(Stepped stepped, Inbox heard) {
    Turn turn = stepped.getTurn();
    RobotController controller = controllers.get(stepped.getSeat());
    hardware.stepped = stepped;
    hardware.flips = 0;
    Step step;
    PackedState state;
    try {
      step = controller.step(heard);
      state = controller.pack();
    } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError e) {
      throw ProgramFailure.in(turn.getSubround(), e);
    }
    Step recorded = Wire.step(turn, vocabulary);
    if (!step.equals(recorded)) {
      throw new AlgorithmException(
          "In the log it %s, and the controller %s.".formatted(recorded, step));
    }
    if (hardware.flips != turn.getCoinsCount()) {
      throw new AlgorithmException(
          "The log has %d coins, and the controller flips %d."
              .formatted(turn.getCoinsCount(), hardware.flips));
    }
    if (!state.equals(Wire.state(turn))) {
      Algorithm algorithm = runState.scenario().algorithm();
      throw new AlgorithmException(
          "In the log its state is %s, and the controller's is %s."
              .formatted(Wire.state(turn).variables(algorithm), state.variables(algorithm)));
    }
  }

  private String where(Entry entry) {
    Stepped stepped = entry.getStepped();
    if (!entry.hasStepped() || stepped.getSeat() < 0 || stepped.getSeat() >= controllers.size()) {
      return "";
    }
    Seat seat = runState.seats().get(stepped.getSeat());
    return ": robot '%s' at '%s' in round %d, subround %d"
        .formatted(
            seat.label(),
            track.name(seat.node()),
            stepped.getTurn().getRound(),
            stepped.getTurn().getSubround());
  }

  /** Senses what the robot of the present entry sensed. */
  private final class RecordedHardware implements HardwareAbstraction {
    Stepped stepped = Stepped.getDefaultInstance();
    int flips;

    @Override
    public int degree() {
      return track.degree(stepped.getNode());
    }

    @Override
    public OptionalInt entryPort() {
      return stepped.hasEntryPort() ? OptionalInt.of(stepped.getEntryPort()) : OptionalInt.empty();
    }

    @Override
    public boolean flipCoin() {
      if (flips == stepped.getTurn().getCoinsCount()) {
        throw new AlgorithmException("The controller flips a coin that the log does not have.");
      }
      return stepped.getTurn().getCoins(flips++);
    }

    @Override
    public void move(int port) {
      throw new IllegalStateException("A replay takes its moves from the log.");
    }
  }
}
