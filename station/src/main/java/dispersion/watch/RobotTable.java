package dispersion.watch;

import static dispersion.algorithm.Memory.NO_PORT;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.algorithm.Algorithm;
import dispersion.algorithm.Standing;
import dispersion.clock.Seat;
import dispersion.controller.PackedState;
import dispersion.link.Vocabulary;
import dispersion.link.Wire;
import dispersion.proto.Turn;
import java.util.HashMap;
import java.util.Map;

/**
 * Describes robots to the page, as rows of numbers. Many share a state or a phrase, so those stand
 * once, in tables. {@code robotTable.js} reads them back.
 */
final class RobotTable {
  private final Algorithm algorithm;
  private final Vocabulary vocabulary;
  private final ArrayNode states = JsonNodeFactory.instance.arrayNode();
  private final ArrayNode phrases = JsonNodeFactory.instance.arrayNode();
  private final Map<Turn, Integer> stateNumbers = new HashMap<>();
  private final Map<String, Integer> phraseNumbers = new HashMap<>();

  RobotTable(Algorithm algorithm) {
    this.algorithm = algorithm;
    vocabulary = new Vocabulary(algorithm);
  }

  ArrayNode row(Seat.View robot) {
    Turn last = robot.last();
    boolean begun = last.getRound() > 0;
    return JsonNodeFactory.instance
        .arrayNode()
        .add(robot.number())
        .add(phrase(robot.label()))
        .add(robot.node())
        .add(robot.entryPort())
        .add(robot.drivingPort())
        .add(robot.bay())
        .add(robot.home())
        .add(robot.settledRound())
        .add(state(robot))
        .add(phrase(robot.heard().get().toString()))
        .add(phrase(begun ? Wire.step(last, vocabulary).toString() : "nothing yet"));
  }

  /** Adds the tables that the rows so far refer to. */
  ObjectNode withTables(ObjectNode parent) {
    parent.set("states", states);
    return parent.set("phrases", phrases);
  }

  /** The number of a text in the table of phrases. */
  int phrase(String text) {
    return phraseNumbers.computeIfAbsent(text, unused -> phrases.add(text).size() - 1);
  }

  private int state(Seat.View robot) {
    Turn last = robot.last();
    boolean terminated = last.getDecision() == Turn.Decision.TERMINATE;
    Turn.Builder key =
        Turn.newBuilder().setState(last.getState()).setStateBits(last.getStateBits());
    return stateNumbers.computeIfAbsent(
        (terminated ? key.setDecision(last.getDecision()) : key).build(),
        unused -> states.add(describe(robot).put("terminated", terminated)).size() - 1);
  }

  private ObjectNode describe(Seat.View robot) {
    Standing standing = robot.standing();
    ObjectNode state =
        JsonNodeFactory.instance
            .objectNode()
            .put("role", standing.role())
            .put("stage", standing.stage())
            .put("settled", standing.settled())
            .put("bits", "");
    ObjectNode variables = state.putObject("variables");
    if (robot.last().getRound() > 0) {
      PackedState packed = Wire.state(robot.last());
      state.put("bits", packed.toString());
      packed
          .variables(algorithm)
          .forEach(
              (name, value) -> variables.put(name, value.equals(NO_PORT) ? "∅" : value.toString()));
    }
    return state;
  }
}
