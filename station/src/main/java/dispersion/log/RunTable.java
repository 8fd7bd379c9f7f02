package dispersion.log;

import static dispersion.algorithm.Memory.NO_PORT;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.algorithm.Algorithm;
import dispersion.algorithm.Step;
import dispersion.clock.Journal;
import dispersion.clock.RunState;
import dispersion.clock.Seat;
import dispersion.link.Vocabulary;
import dispersion.link.Wire;
import dispersion.proto.Entry;
import dispersion.proto.Moved;
import dispersion.proto.Stepped;
import dispersion.proto.Turn;
import dispersion.track.Track;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A run's steps or moves, a row each. It must be given each entry after the run state has taken it.
 */
public final class RunTable implements Journal {
  /** What the rows are. */
  public enum Kind {
    STEPS(
        "round subround robot node entryPort heard coins decision port said role stage settled"
            + " stateBits variables"),
    MOVES("round robot from port to entryPort");

    private final String columns;

    Kind(String columns) {
      this.columns = columns;
    }

    public List<String> columns() {
      return List.of(columns.split(" ", -1));
    }
  }

  private final Kind kind;
  private final RunState runState;
  private final Track track;
  private final Algorithm algorithm;
  private final Vocabulary vocabulary;
  private final @Nullable String only;
  private final Consumer<ObjectNode> rows;

  /** With {@code only}, just the rows of the robot of that name. */
  public RunTable(Kind kind, RunState runState, @Nullable String only, Consumer<ObjectNode> rows) {
    this.kind = kind;
    this.runState = runState;
    this.only = only;
    this.rows = rows;
    track = runState.scenario().track();
    algorithm = runState.scenario().algorithm();
    vocabulary = new Vocabulary(algorithm);
  }

  @Override
  public void append(Entry entry) {
    if (kind == Kind.STEPS && entry.hasStepped() && isShown(entry.getStepped().getSeat())) {
      rows.accept(step(entry.getStepped()));
    } else if (kind == Kind.MOVES && entry.hasMoved() && isShown(entry.getMoved().getSeat())) {
      rows.accept(move(entry.getMoved()));
    }
  }

  private boolean isShown(int seat) {
    return only == null || only.equals(runState.seats().get(seat).label());
  }

  private ObjectNode step(Stepped stepped) {
    Seat seat = runState.seats().get(stepped.getSeat());
    Turn turn = stepped.getTurn();
    Step step = Wire.step(turn, vocabulary);
    String coins =
        turn.getCoinsList().stream().map(heads -> heads ? "H" : "T").collect(Collectors.joining());
    ObjectNode row =
        JsonNodeFactory.instance
            .objectNode()
            .put("round", turn.getRound())
            .put("subround", turn.getSubround())
            .put("robot", seat.label())
            .put("node", track.name(stepped.getNode()))
            .put("entryPort", port(stepped.hasEntryPort() ? stepped.getEntryPort() : NO_PORT))
            .put("heard", seat.heard().isEmpty() ? null : seat.heard().toString())
            .put("coins", coins.isEmpty() ? null : coins)
            .put("decision", step.decision().name())
            .put("port", port(step.port()))
            .put("said", Objects.toString(step.broadcast(), null))
            .put("role", seat.standing().role())
            .put("stage", seat.standing().stage())
            .put("settled", seat.standing().settled())
            .put("stateBits", turn.getStateBits());
    ObjectNode variables = row.putObject("variables");
    Wire.state(turn).variables(algorithm).forEach((name, value) -> put(variables, name, value));
    return row;
  }

  private static void put(ObjectNode variables, String name, Object value) {
    if (value instanceof Boolean flag) {
      variables.put(name, flag);
    } else if (value instanceof Integer number) {
      variables.put(name, port(number));
    } else {
      variables.put(name, value.toString());
    }
  }

  private static @Nullable Integer port(int port) {
    return port == NO_PORT ? null : port;
  }

  private ObjectNode move(Moved moved) {
    Seat seat = runState.seats().get(moved.getSeat());
    return JsonNodeFactory.instance
        .objectNode()
        .put("round", seat.last().getRound())
        .put("robot", seat.label())
        .put("from", track.name(track.neighbour(moved.getNode(), moved.getEntryPort())))
        .put("port", seat.last().getPort())
        .put("to", track.name(moved.getNode()))
        .put("entryPort", moved.getEntryPort());
  }
}
