package dispersion.log;

import dispersion.algorithm.Algorithm;
import dispersion.clock.Journal;
import dispersion.link.Vocabulary;
import dispersion.link.Wire;
import dispersion.proto.Entry;
import dispersion.proto.Moved;
import dispersion.proto.Stepped;
import dispersion.sim.Observer;

/** Turns what happens in an engine into the entries that a clock would have made of it. */
public final class Recorder implements Observer {
  private final Vocabulary vocabulary;
  private final Journal journal;

  public Recorder(Algorithm algorithm, Journal journal) {
    vocabulary = new Vocabulary(algorithm);
    this.journal = journal;
  }

  @Override
  public void stepped(Subround taken) {
    Stepped.Builder stepped =
        Stepped.newBuilder()
            .setSeat(taken.robot())
            .setNode(taken.node())
            .addAllHeard(Wire.heard(taken.said(), vocabulary::encode))
            .setTurn(
                Wire.turn(
                    taken.round(),
                    taken.subround(),
                    taken.step(),
                    taken.coins(),
                    taken.state(),
                    vocabulary));
    taken.entryPort().ifPresent(stepped::setEntryPort);
    journal.append(Entry.newBuilder().setStepped(stepped).build());
  }

  @Override
  public void moved(int robot, int node, int entryPort) {
    journal.append(
        Entry.newBuilder()
            .setMoved(Moved.newBuilder().setSeat(robot).setNode(node).setEntryPort(entryPort))
            .build());
  }
}
