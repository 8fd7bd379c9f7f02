package dispersion.format;

import dispersion.BadInputException;
import dispersion.command.Output;
import dispersion.track.Generators;
import dispersion.track.Track;
import java.io.File;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;

/** Opens the TRACK of the command line: a file, or a generator such as {@code grid:4x4}. */
public final class Tracks {
  /** Of subgraphs, elements, lists and objects. */
  static final int MAX_DEPTH = 100;

  private interface Source<E extends Exception> {
    String text(Consumer<String> warnings) throws E;
  }

  private Tracks() {}

  /** Opens a track, and drops any warnings. */
  public static Track open(String track) {
    return open(track, warning -> {});
  }

  /**
   * Opens a track, and passes on a sentence for each thing in its file that is left out or changed.
   */
  public static Track open(String track, Consumer<String> warnings) {
    return open(track, Hints.NONE, warnings);
  }

  /** The same, with the command line's hints on how to read a file. This form is not stable. */
  public static Track open(String track, Hints hints, Consumer<String> warnings) {
    if (Generators.looksLikeOne(track) && !new File(track).exists()) {
      return Generators.generate(track);
    }
    try {
      return parse(
          track, named -> TrackFile.read(Path.of(track), hints.encoding(), named), hints, warnings);
    } catch (NoSuchFileException | InvalidPathException e) {
      throw new BadInputException(
          "There is no file '%s'. Give a track file, or a generator: %s."
              .formatted(track, Generators.FORMS),
          e);
    } catch (IOException e) {
      throw new BadInputException("%s cannot be read: %s.".formatted(track, Output.reason(e)), e);
    }
  }

  /** Reads what {@link DotWriter} wrote. */
  public static Track fromDot(String text) {
    try {
      return read(Format.DOT, text, Hints.NONE, warning -> {});
    } catch (SyntaxException e) {
      throw new BadInputException("Its track, line %d: %s".formatted(e.line(), e.getMessage()), e);
    }
  }

  static Track parse(String name, byte[] bytes, Hints hints, Consumer<String> warnings) {
    return parse(name, named -> Text.decode(bytes, hints.encoding(), named), hints, warnings);
  }

  private static <E extends Exception> Track parse(
      String name, Source<E> source, Hints hints, Consumer<String> warnings) throws E {
    Consumer<String> named = warning -> warnings.accept(name + ": " + warning);
    String advice = "";
    try {
      String text = source.text(named);
      Format format = hints.format();
      if (format == null) {
        Format apparent = Format.ofContent(text);
        format = Format.ofFileName(name).orElse(apparent);
        if (format == Format.EDGES && apparent == Format.ADJACENCY) {
          format = apparent;
        } else if (format != apparent && apparent != Format.EDGES) {
          advice =
              " The content looks like %s. If it is, use --format %<s."
                  .formatted(apparent.name().toLowerCase(Locale.ROOT));
          if (format == Format.EDGES) {
            throw new BadInputException("Its name says that it is a table.");
          }
        }
      }
      return read(format, text, hints, named);
    } catch (SyntaxException e) {
      throw new BadInputException(
          "%s, line %d: %s%s".formatted(name, e.line(), e.getMessage(), advice), e);
    } catch (BadInputException e) {
      throw new BadInputException(name + ": " + e.getMessage() + advice, e);
    }
  }

  private static Track read(Format format, String text, Hints hints, Consumer<String> warnings) {
    if (LimitCheck.isWorthwhile(text)) {
      format.read(text, hints, new LimitCheck(), warning -> {});
    }
    TrackDraft draft = new TrackDraft();
    format.read(text, hints, draft, warnings);
    Track track = draft.build();
    int oneWay = draft.oneWayEdges();
    if (oneWay > 0) {
      warnings.accept(
          "%d one-way edge%s taken as two-way, as robots must be able to go back."
              .formatted(oneWay, oneWay == 1 ? " is" : "s are"));
    }
    return track;
  }
}
