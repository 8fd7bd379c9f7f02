package dispersion.cli;

import dispersion.BadInputException;
import dispersion.format.Format;
import dispersion.format.Hints;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read a track file, where the file leaves that open. */
final class ReadingOptions {
  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "dot, graphml, gml, json, map, rmf, opentcs, edges, matrix or adjacency. Default: by the"
              + " file.")
  @Nullable String format;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Such as windows-1251. Default: by the file.")
  @Nullable Charset encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "Of a table's columns: a character, tab or space.")
  @Nullable String delimiter;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether a table's first row is a header.")
  @Nullable Boolean header;

  @Option(
      names = "--comments",
      negatable = true,
      description = "Whether # begins a comment in a table.")
  @Nullable Boolean comments;

  @Option(
      names = "--columns",
      paramLabel = "FROM,TO",
      description = "A table's two columns of nodes, by name or number.")
  @Nullable String columns;

  Hints hints() {
    List<String> ends = columns == null ? List.of() : List.of(columns.split(",", -1));
    if (columns != null && (ends.size() != 2 || ends.get(0).equals(ends.get(1)))) {
      throw new BadInputException("--columns takes two columns, as in --columns Start,Finish.");
    }
    return new Hints(
        format == null ? null : Format.named(format),
        encoding,
        delimiter == null ? null : character(delimiter),
        header,
        comments,
        ends);
  }

  private static char character(String word) {
    return switch (word) {
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      default -> {
        if (word.length() != 1) {
          throw new BadInputException("--delimiter takes one character, 'tab' or 'space'.");
        }
        yield word.charAt(0);
      }
    };
  }
}
