package dispersion.design;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.Algorithms;
import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.algorithm.AlgorithmException;
import dispersion.floor.Bays;
import dispersion.floor.Capacity;
import dispersion.floor.Floor;
import dispersion.floor.UnbuildableException;
import dispersion.floor.UnbuildableException.Violation;
import dispersion.sheet.ExpectedTime;
import dispersion.sim.Scenario;
import dispersion.track.Point;
import dispersion.track.Track;
import dispersion.watch.Scene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the planner makes of a drawing: a floor, or the rules that it breaks. */
final class Review {
  private static final int MOST_UNREACHABLE = 20;

  private final Drawing drawing;
  private final List<Violation> violations = new ArrayList<>();
  private final @Nullable Floor floor;

  Review(Drawing drawing) {
    this.drawing = drawing;
    checkReach();
    floor = plan().orElse(null);
  }

  private void checkReach() {
    Track track = drawing.track();
    Set<Integer> reached =
        Arrays.stream(track.reachableFrom(0)).boxed().collect(Collectors.toSet());
    IntStream.range(0, track.nodeCount())
        .filter(node -> !reached.contains(node))
        .limit(MOST_UNREACHABLE)
        .forEach(
            node ->
                violate(
                    node,
                    "'%s' cannot be reached from the root. Join it to the track."
                        .formatted(track.name(node))));
    int robots = drawing.robots().orElse(0);
    if (robots > track.nodeCount()) {
      violate(
          0,
          "%d robots need a junction each, and the track has %d."
              .formatted(robots, track.nodeCount()));
    }
  }

  private void violate(int node, String reason) {
    violations.add(new Violation(reason, drawing.track().position(node).orElseThrow()));
  }

  private Optional<Floor> plan() {
    try {
      // One bay each shows at once what is wrong with the lines, with no run to simulate.
      int[] oneEach = new int[drawing.track().nodeCount()];
      Arrays.fill(oneEach, 1);
      drawing.room().plan(drawing.track(), Bays.exactly(oneEach));
      Bays own = Bays.of(drawing.run(drawing.algorithm()));
      return Optional.of(forAll(own).orElseGet(() -> drawing.room().plan(drawing.track(), own)));
    } catch (UnbuildableException e) {
      violations.addAll(e.violations());
    } catch (AlgorithmException | RunFailedException e) {
      violate(0, "%s fails on this track: %s".formatted(drawing.algorithm(), e.getMessage()));
    }
    return Optional.empty();
  }

  /** With the bays for the other algorithms too, so that one lesson can compare them. */
  private Optional<Floor> forAll(Bays own) {
    Bays all =
        Bays.withComparable(drawing.run(drawing.algorithm())).stream()
            .skip(1)
            .map(Bays::of)
            .reduce(own, Bays::or);
    try {
      return Optional.of(drawing.room().plan(drawing.track(), all));
    } catch (UnbuildableException noRoomForAll) {
      return Optional.empty();
    }
  }

  /** Throws {@link BadInputException} while a rule is broken. */
  Floor floor() {
    if (floor == null || !violations.isEmpty()) {
      throw new BadInputException("The track breaks a rule: " + violations.get(0).reason());
    }
    return floor;
  }

  ObjectNode json() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.set("scene", Scene.of("", drawing.run(drawing.algorithm()), floor));
    ArrayNode broken = json.putArray("violations");
    for (Violation violation : violations) {
      ObjectNode entry = broken.addObject().put("reason", violation.reason());
      Point at = violation.at();
      if (at != null) {
        entry.put("x", at.x()).put("y", at.y());
      }
    }
    if (floor != null) {
      json.putObject("figures")
          .put("width", floor.extent().width())
          .put("depth", floor.extent().depth())
          .put("tapeMetres", floor.tapeMetres())
          .put("tags", floor.tags().size());
      ArrayNode times = json.putArray("times");
      Algorithms.all().forEach(algorithm -> time(floor, algorithm.name(), times.addObject()));
    }
    return json;
  }

  private void time(Floor planned, String algorithm, ObjectNode json) {
    json.put("algorithm", algorithm);
    try {
      Scenario run = drawing.run(algorithm);
      if (Capacity.holds(planned, run)) {
        ExpectedTime.of(planned, run)
            .ifPresentOrElse(
                time -> json.put("seconds", time.toSeconds()),
                () -> json.put("note", "over %d hours".formatted(ExpectedTime.LONGEST.toHours())));
      } else {
        json.put("note", "needs more bays");
      }
    } catch (AlgorithmException | RunFailedException | BadInputException e) {
      json.put("note", "fails on this track");
    }
  }
}
