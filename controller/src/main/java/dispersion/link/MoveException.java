package dispersion.link;

import dispersion.RunFailedException;
import dispersion.proto.Place;
import org.jspecify.annotations.Nullable;

/** A move cannot be finished. The robot has stopped, and the message says why. */
public final class MoveException extends RunFailedException {
  private static final long serialVersionUID = 1;

  @SuppressWarnings("serial") // Never serialized.
  private final @Nullable Place found;

  public MoveException(String message) {
    this(message, null);
  }

  /** For a marker that is not the one expected. */
  public MoveException(String message, @Nullable Place found) {
    super(message);
    this.found = found;
  }

  @Nullable Place found() {
    return found;
  }
}
