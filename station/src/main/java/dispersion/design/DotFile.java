package dispersion.design;

import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.BadInputException;
import dispersion.command.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The one file that the designer may write. It never replaces what it has not seen. */
public final class DotFile {
  /** How {@link dispersion.format.DotWriter} begins a file. */
  private static final String OWN_HEADING = "// Dispersion track, version";

  private final Path path;

  /** The content when it was last read or written; none for a file that is not there. */
  private byte[] known;

  public DotFile(Path path) {
    Output.requireFolder(path);
    this.path = path;
    known = read();
  }

  String name() {
    return path.toString();
  }

  /** Whether it was written by a person or another program, and may hold more than a track. */
  synchronized boolean isForeign() {
    return known.length > 0 && !new String(known, UTF_8).startsWith(OWN_HEADING);
  }

  synchronized void save(String dot) {
    byte[] present = read();
    if (present.length > 0 && !Arrays.equals(present, known)) {
      throw new BadInputException(
          "%s has been changed by something else, so it is left as it is. Download your drawing instead."
              .formatted(path));
    }
    Output.write(path, dot);
    known = dot.getBytes(UTF_8);
  }

  private byte[] read() {
    try {
      return Files.isRegularFile(path) ? Files.readAllBytes(path) : new byte[0];
    } catch (IOException e) {
      throw new BadInputException("%s cannot be read: %s.".formatted(path, Output.reason(e)), e);
    }
  }
}
