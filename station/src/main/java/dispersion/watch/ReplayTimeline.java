package dispersion.watch;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.clock.Journal;
import dispersion.clock.RunState;
import dispersion.clock.Seat;
import dispersion.floor.Floor;
import dispersion.proto.Entry;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A whole run for the page's timeline, as frames that each list the robots that changed. A short
 * run gets a frame for each subround. A long one gets at most so many, evenly spaced in rounds.
 */
public final class ReplayTimeline implements Journal {
  private static final long MOST_ROWS = 400_000;
  private static final long MOST_FRAMES = 5_000;

  /** The subround of the frame that shows a round's moves, or its end. */
  private static final int MOVES = Integer.MAX_VALUE;

  private final RunState runState;
  private final RobotTable robotTable;
  private final ProgressHistory history;
  private final Narration narration;
  private final IncidentMarks incidents;
  private final boolean bySubround;
  private final long roundsPerFrame;
  private final ArrayNode frames = JsonNodeFactory.instance.arrayNode();

  /**
   * The changes since the last frame, by subround and seat. Nodes take their subrounds in any
   * order.
   */
  private final Map<Integer, Map<Integer, Seat.View>> pending = new TreeMap<>();

  private long round;

  /**
   * Begins where the run state stands. {@code entries} and {@code rounds} are those still to come.
   */
  public ReplayTimeline(RunState runState, long entries, long rounds) {
    this.runState = runState;
    round = runState.round();
    robotTable = new RobotTable(runState.scenario().algorithm());
    history = new ProgressHistory(runState);
    narration = new Narration(runState.scenario());
    incidents = new IncidentMarks(runState);
    bySubround = entries <= MOST_ROWS;
    long affordable = Math.max(1, Math.min(MOST_FRAMES, MOST_ROWS / runState.seats().size()));
    roundsPerFrame = bySubround ? 1 : 1 + rounds / affordable;
    runState.seats().forEach(seat -> note(0, seat.number()));
    cut();
  }

  @Override
  public void append(Entry entry) {
    history.append(entry);
    incidents.append(entry, frames.size() + Math.max(0, pending.size() - 1));
    if (entry.hasStepped()) {
      note(
          bySubround ? entry.getStepped().getTurn().getSubround() : MOVES,
          entry.getStepped().getSeat());
    } else if (entry.hasSeated()) {
      seat(entry.getSeated().getSeat());
    } else if (entry.hasMoved()) {
      note(MOVES, entry.getMoved().getSeat());
    }
    if (runState.round() > round) {
      if (round % roundsPerFrame == 0) {
        cut();
      }
      round = runState.round();
    }
  }

  /** The scene with the timeline in it, once the last entry has been appended. */
  public ObjectNode scene(String title, @Nullable Floor floor) {
    cut();
    ObjectNode timeline =
        robotTable
            .withTables(JsonNodeFactory.instance.objectNode())
            .put("complete", runState.isFinished());
    timeline.set("frames", frames);
    timeline.set("history", history.json());
    timeline.set("incidents", incidents.json());
    if (runState.isFinished()) {
      timeline.set("result", Scene.result(runState.outcome()));
    }
    return Scene.of(title, runState.scenario(), floor).set("replay", timeline);
  }

  /** Robots join before the first step, and the first frame shows them where they joined. */
  private void seat(int seat) {
    if (frames.size() == 1 && pending.isEmpty()) {
      ((ArrayNode) frames.get(0).get("rows"))
          .set(seat, robotTable.row(runState.seats().get(seat).view()));
    } else {
      note(pending.isEmpty() ? 0 : Collections.max(pending.keySet()), seat);
    }
  }

  private void note(int subround, int seat) {
    pending
        .computeIfAbsent(subround, unused -> new TreeMap<>())
        .put(seat, runState.seats().get(seat).view());
  }

  private void cut() {
    Map<Integer, Seat.View> soFar = new TreeMap<>();
    pending.forEach(
        (subround, robots) -> {
          soFar.putAll(robots);
          ArrayNode rows =
              frames
                  .addObject()
                  .put("round", round)
                  .put("subround", subround == MOVES ? -1 : subround)
                  .put("sentence", robotTable.phrase(narration.sentence(soFar.values())))
                  .putArray("rows");
          robots.values().forEach(robot -> rows.add(robotTable.row(robot)));
        });
    pending.clear();
  }
}
