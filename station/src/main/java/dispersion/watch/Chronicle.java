package dispersion.watch;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dispersion.clock.Journal;
import dispersion.clock.Ledger;
import dispersion.clock.Seat;
import dispersion.proto.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The points of the progress chart. It thins them out as a run grows, so that they stay few. */
final class Chronicle implements Journal {
  private static final int MOST_POINTS = 400;

  /** How many robots had settled and terminated when a round began. */
  record Mark(long round, long settled, long terminated) {}

  private final Ledger ledger;
  private final List<Mark> marks = new ArrayList<>();
  private long stride = 1;
  private long nextRound;

  Chronicle(Ledger ledger) {
    this.ledger = ledger;
  }

  @Override
  public void append(Entry entry) {
    if (ledger.round() < nextRound) {
      return;
    }
    marks.add(now());
    if (marks.size() > MOST_POINTS) {
      stride *= 2;
      for (int at = marks.size() - 2; at > 0; at -= 2) {
        marks.remove(at);
      }
    }
    nextRound = ledger.round() + stride;
  }

  /** The marks so far, and the present. */
  ArrayNode json() {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    Stream.concat(marks.stream(), Stream.of(now()))
        .forEach(
            mark -> json.addArray().add(mark.round()).add(mark.settled()).add(mark.terminated()));
    return json;
  }

  private Mark now() {
    return new Mark(
        ledger.round(),
        ledger.progress().settled(),
        ledger.seats().stream().filter(Seat::hasTerminated).count());
  }
}
