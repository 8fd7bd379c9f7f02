package dispersion.link;

import com.google.protobuf.ByteString;
import dispersion.RunFailedException;
import dispersion.algorithm.Algorithm;
import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Inbox;
import dispersion.controller.HardwareAbstraction;
import dispersion.controller.ProgramFailure;
import dispersion.controller.RobotController;
import dispersion.controller.Tally;
import dispersion.proto.Move;
import dispersion.proto.Tick;
import dispersion.proto.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A robot's part in a run: its controller, and the last turn that it took. A repeated tick gets
 * that turn again, with no second step and no second coin.
 */
final class TurnTaker {
  private final Vocabulary vocabulary;
  private final RobotController controller;
  private final List<Boolean> coins = new ArrayList<>();
  private Turn last;

  TurnTaker(Algorithm algorithm, HardwareAbstraction hardware, Turn last) {
    this.last = last;
    vocabulary = new Vocabulary(algorithm);
    HardwareAbstraction noted = new CoinNotingHardware(hardware);
    controller =
        last.getRound() == 0
            ? new RobotController(algorithm, noted)
            : new RobotController(algorithm, noted, Wire.state(last));
  }

  /** Whether the tick's content is made of this algorithm's messages. */
  boolean understands(Tick tick) {
    try {
      Wire.tally(tick.getHeardList()).inbox(null, vocabulary::decode);
      return true;
    } catch (AlgorithmException malformed) {
      return false;
    }
  }

  /** Returns the answer to a tick, or null if none is owed. */
  @Nullable Turn answer(Tick tick) {
    long round = tick.getRound();
    int subround = tick.getSubround();
    Tally<ByteString> said = Wire.tally(tick.getHeardList());
    if (isRepeat(round, subround)) {
      return last;
    }
    if (!Wire.isDue(last, round, subround, said)) {
      return null;
    }
    coins.clear();
    Inbox heard = said.inbox(Wire.saidBefore(last, round, subround), vocabulary::decode);
    try {
      last =
          Wire.turn(round, subround, controller.step(heard), coins, controller.pack(), vocabulary);
    } catch (RunFailedException hardwareFault) {
      throw hardwareFault;
    } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError e) {
      throw ProgramFailure.in(subround, e);
    }
    return last;
  }

  private boolean isRepeat(long round, int subround) {
    return round > 0 && round == last.getRound() && subround == last.getSubround();
  }

  boolean hasTerminated() {
    return last.getDecision() == Turn.Decision.TERMINATE;
  }

  /** Whether this is the move that the controller last decided on. */
  boolean decided(Move move) {
    return last.getDecision() == Turn.Decision.LEAVE
        && last.getRound() == move.getRound()
        && last.getPort() == move.getPort();
  }

  private final class CoinNotingHardware implements HardwareAbstraction {
    private final HardwareAbstraction hardware;

    CoinNotingHardware(HardwareAbstraction hardware) {
      this.hardware = hardware;
    }

    @Override
    public int degree() {
      return hardware.degree();
    }

    @Override
    public OptionalInt entryPort() {
      return hardware.entryPort();
    }

    @Override
    public boolean flipCoin() {
      boolean heads = hardware.flipCoin();
      coins.add(heads);
      return heads;
    }

    @Override
    public void move(int port) {
      hardware.move(port);
    }
  }
}
