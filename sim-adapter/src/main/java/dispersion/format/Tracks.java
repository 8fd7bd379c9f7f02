package dispersion.format;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.BadInputException;
import dispersion.track.Generators;
import dispersion.track.Track;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Opens the TRACK of the command line: a file, or a generator such as {@code grid:4x4}. */
public final class Tracks {
  private Tracks() {}

  /** Opens a track, and drops any warnings. */
  public static Track open(String track) {
    return open(track, warning -> {});
  }

  public static Track open(String track, Consumer<String> warnings) {
    if (Generators.looksLikeOne(track) && !new File(track).exists()) {
      return Generators.generate(track);
    }
    try {
      String text = Files.readString(Path.of(track));
      Draft draft = new Draft();
      if (track.endsWith(".dot") || track.endsWith(".gv")) {
        DotReader.read(text, draft);
        if (draft.oneWayEdges() > 0) {
          warnings.accept(draft.oneWayEdges() + " one-way edges are taken as two-way.");
        }
      } else {
        readEdgeList(text, draft);
      }
      return draft.build();
    } catch (NoSuchFileException e) {
      throw new BadInputException(
          "There is no file '%s'. Give a track file, or a generator: %s."
              .formatted(track, Generators.FORMS),
          e);
    } catch (IOException e) {
      throw new BadInputException("%s cannot be read: %s".formatted(track, e.getMessage()), e);
    } catch (SyntaxException e) {
      throw new BadInputException("%s, line %d: %s".formatted(track, e.line(), e.getMessage()), e);
    } catch (BadInputException e) {
      throw new BadInputException(track + ": " + e.getMessage(), e);
    }
  }

  private static void readEdgeList(String text, Draft draft) {
    int line = 0;
    for (String row : text.lines().map(String::strip).toList()) {
      line++;
      if (row.isEmpty() || row.startsWith("#")) {
        continue;
      }
      String[] names = row.split("\\s+", -1);
      if (names.length != 2) {
        throw SyntaxException.expected(line, "two node names", SyntaxException.quote(row));
      }
      draft.arc(names[0], NO_PORT, names[1], NO_PORT);
    }
  }
}
