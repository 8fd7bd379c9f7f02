package dispersion.floor;

import dispersion.floor.UnbuildableException.Violation;
import dispersion.track.Point;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects all that is wrong with a track, so that one message can list it. */
final class BrokenRules {
  /** A drawing that is wrong throughout would otherwise fill many screens. */
  private static final int MOST_OF_A_KIND = 20;

  enum Rule {
    POSITION(false),
    SAME_SPOT(false),
    LOOP(false),
    PORT_ORDER(false),
    ANGLE(false),
    CROSSING(false),
    TOO_MANY_BAYS(false),
    LENGTH(true),
    CLEARANCE(true),
    WALL(true),
    ROOM_FOR_BAYS(true);

    private final boolean dependsOnScale;

    Rule(boolean dependsOnScale) {
      this.dependsOnScale = dependsOnScale;
    }
  }

  /** A refusal that another scale might cure. */
  static final class NoRoom extends UnbuildableException {
    private static final long serialVersionUID = 1;

    NoRoom(List<Violation> violations) {
      super(violations);
    }
  }

  private final Map<Rule, List<Violation>> violations = new EnumMap<>(Rule.class);
  private final Map<Rule, Integer> counts = new EnumMap<>(Rule.class);

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not on the class path.
  void add(Rule rule, @Nullable Point at, String reason, Object... details) {
    if (counts.merge(rule, 1, Integer::sum) <= MOST_OF_A_KIND) {
      violations
          .computeIfAbsent(rule, unused -> new ArrayList<>())
          .add(new Violation(String.format(Locale.ROOT, reason, details), at));
    }
  }

  void throwIfAny() {
    List<Violation> all = new ArrayList<>();
    violations.forEach(
        (rule, listed) -> {
          all.addAll(listed);
          int others = counts.getOrDefault(rule, 0) - listed.size();
          if (others > 0) {
            all.add(new Violation("and %d more of that kind.".formatted(others), null));
          }
        });
    if (!all.isEmpty()) {
      throw violations.keySet().stream().allMatch(rule -> rule.dependsOnScale)
          ? new NoRoom(all)
          : new UnbuildableException(all);
    }
  }
}
