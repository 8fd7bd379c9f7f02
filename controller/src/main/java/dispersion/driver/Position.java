package dispersion.driver;

import java.text.Normalizer;
import java.util.OptionalInt;

/** Where a robot says that it is parked. The entry port is absent if it does not know one. */
public record Position(String junction, int degree, OptionalInt entryPort) {
  /** So long a name still fits the messages that carry it. */
  public static final int MAX_NAME_CHARS = 240;

  /** Throws {@link IllegalArgumentException} with the rule that is broken. */
  public Position {
    junction = Normalizer.normalize(junction, Normalizer.Form.NFC);
    if (junction.isBlank() || junction.length() > MAX_NAME_CHARS) {
      throw new IllegalArgumentException(
          "a junction's name has 1 to %d characters".formatted(MAX_NAME_CHARS));
    }
    if (degree < 0) {
      throw new IllegalArgumentException("a degree cannot be negative");
    }
    if (entryPort.isPresent() && (entryPort.getAsInt() < 0 || entryPort.getAsInt() >= degree)) {
      throw new IllegalArgumentException(
          "the entry port must be less than the degree, as ports count from 0");
    }
  }
}
