package dispersion.floor;

import dispersion.BadInputException;
import dispersion.track.Point;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A track breaks rules of the floor. */
public class UnbuildableException extends BadInputException {
  private static final long serialVersionUID = 1;

  /**
   * One broken rule.
   *
   * @param at where it is broken, in the track's coordinates; null if it has no place
   */
  public record Violation(String reason, @Nullable Point at) {}

  private final transient List<Violation> violations;

  UnbuildableException(List<Violation> violations) {
    super(message(violations.stream().map(Violation::reason).toList()));
    this.violations = List.copyOf(violations);
  }

  private static String message(List<String> lines) {
    return "The track cannot be built:"
        + (lines.size() == 1 ? " " + lines.get(0) : "\n  - " + String.join("\n  - ", lines));
  }

  public List<Violation> violations() {
    return violations;
  }
}
