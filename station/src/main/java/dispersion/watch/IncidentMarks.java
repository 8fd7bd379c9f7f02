package dispersion.watch;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dispersion.clock.RunState;
import dispersion.clock.Seat;
import dispersion.proto.Entry;
import dispersion.proto.Incident;
import dispersion.proto.Seated;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Picks out of a log what a replay marks on its timeline: losses, faults, spares and stops. */
final class IncidentMarks {
  private static final int MOST_MARKS = 500;
  private static final int NO_SEAT = -1;

  private final RunState runState;
  private final ArrayNode marks = JsonNodeFactory.instance.arrayNode();
  private final Map<Integer, String> names = new HashMap<>();
  private final Set<Integer> displaced = new HashSet<>();
  private boolean halted;

  IncidentMarks(RunState runState) {
    this.runState = runState;
    halted = runState.controls().getHalted();
    for (Seat seat : runState.seats()) {
      seat.name().ifPresent(name -> names.put(seat.number(), name));
    }
  }

  ArrayNode json() {
    return marks;
  }

  /** Takes an entry that the run state has taken, and the number of the frame that shows it. */
  void append(Entry entry, int frame) {
    switch (entry.getEventCase()) {
      case INCIDENT -> onIncident(entry.getIncident(), frame);
      case SEATED -> onSeated(entry.getSeated(), frame);
      case DISPLACED -> {
        int seat = entry.getDisplaced().getSeat();
        if (displaced.add(seat)) {
          mark(frame, "moved", seat, "Robot '%s' is moved by hand.".formatted(names.get(seat)));
        }
      }
      case CONTROLS -> {
        if (entry.getControls().getHalted() && !halted) {
          mark(frame, "stop", NO_SEAT, "The operator presses the emergency stop.");
        }
        halted = entry.getControls().getHalted();
      }
      default -> {}
    }
  }

  private void onIncident(Incident incident, int frame) {
    String kind =
        switch (incident.getKind()) {
          case LOST -> "lost";
          case BACK -> "back";
          default -> "faulty";
        };
    mark(frame, kind, incident.getSeat(), incident.getText());
  }

  private void onSeated(Seated seated, int frame) {
    String name = seated.getName();
    String former = names.put(seated.getSeat(), name);
    displaced.remove(seated.getSeat());
    if (former == null) {
      return;
    }
    if (former.equals(name)) {
      mark(frame, "back", seated.getSeat(), "Robot '%s' takes its seat again.".formatted(name));
    } else {
      mark(
          frame,
          "spare",
          seated.getSeat(),
          "The spare '%s' takes over from '%s'.".formatted(name, former));
    }
  }

  private void mark(int frame, String kind, int seat, String text) {
    // A resumed run seats its whole fleet again, which must not use up the marks.
    if (marks.size() < (kind.equals("back") ? MOST_MARKS / 2 : MOST_MARKS)) {
      marks
          .addObject()
          .put("frame", frame)
          .put("round", runState.round())
          .put("kind", kind)
          .put("seat", seat)
          .put("name", names.get(seat))
          .put("text", text);
    }
  }
}
