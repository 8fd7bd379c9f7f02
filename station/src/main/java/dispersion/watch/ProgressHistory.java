package dispersion.watch;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dispersion.clock.Journal;
import dispersion.clock.RunState;
import dispersion.clock.Seat;
import dispersion.proto.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The points of the progress chart. It thins them out as a run grows, so that they stay few. */
final class ProgressHistory implements Journal {
  private static final int MOST_POINTS = 400;

  /** How many robots had settled and terminated when a round began. */
  record Mark(long round, long settled, long terminated) {}

  private final RunState runState;
  private final List<Mark> marks = new ArrayList<>();
  private long stride = 1;
  private long nextRound;

  ProgressHistory(RunState runState) {
    this.runState = runState;
  }

  @Override
  public void append(Entry entry) {
    if (runState.round() < nextRound) {
      return;
    }
    marks.add(now());
    if (marks.size() > MOST_POINTS) {
      stride *= 2;
      for (int at = marks.size() - 2; at > 0; at -= 2) {
        marks.remove(at);
      }
    }
    nextRound = runState.round() + stride;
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
        runState.round(),
        runState.progress().settled(),
        runState.seats().stream().filter(Seat::hasTerminated).count());
  }
}
