package dispersion.format;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dispersion.track.TrackBuilder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Cuts an edge list or a CSV file into rows. Blank rows and plain comments are left out.
 *
 * @param blankRows the rows that have several cells and nothing in them, as a matrix may
 */
record Table(char delimiter, List<Row> rows, List<Row> blankRows) {
  /** The delimiter that stands for any run of blanks. */
  static final char BLANKS = ' ';

  static final int MAX_LINE_LENGTH = 100_000;

  /** Room for every edge in both directions, and for comments. */
  private static final int MAX_LINES = 3 * TrackBuilder.MAX_EDGES;

  /** Excel's way to name the delimiter. */
  private static final Pattern SEP = Pattern.compile("(?i)\"?sep=(.)\"?\\1*+\\s*");

  /** A mark that stands apart from what follows. One that touches it may begin a name. */
  private static final Pattern COMMENT = Pattern.compile("(?s)(#++|%++|//++)(\\s.*|[-=*,;]*+)");

  /** A quoted name, a tuple or attributes as networkx writes them, or a plain word. */
  private static final Pattern WORD =
      Pattern.compile(
          "\"((?:[^\"]++|\"\"){0,1000}+)\"(?!\\S)|\\([^()]*+\\)(?!\\S)|\\{['\"}].*+|[^\\s\\u00a0]++");

  /** Throws for too long a line, or too many, without cutting the text up. */
  static void requireWithinLimits(String text) {
    int line = 1;
    for (int start = 0; start < text.length(); line++) {
      int end = text.indexOf('\n', start);
      end = end < 0 ? text.length() : end;
      if (end - start > MAX_LINE_LENGTH) {
        throw new SyntaxException(
            line, "expected one edge a line, in at most %d characters.".formatted(MAX_LINE_LENGTH));
      }
      if (line > MAX_LINES) {
        throw TrackBuilder.tooMany(MAX_LINES, "lines in its table");
      }
      start = end + 1;
    }
  }

  static Table read(String text, Hints hints) {
    requireWithinLimits(text);
    List<String> lines = new ArrayList<>();
    Character delimiter = hints.delimiter();
    for (Iterator<String> all = text.lines().iterator(); all.hasNext(); ) {
      String line = all.next();
      String trimmed = Text.trim(line);
      Matcher sep = lines.isEmpty() ? SEP.matcher(line) : null;
      if (sep != null && sep.matches()) {
        delimiter = requireNonNullElse(delimiter, sep.group(1).charAt(0));
        line = "";
      } else if (!Boolean.FALSE.equals(hints.comments())
          && COMMENT.matcher(trimmed).matches()
          && !isHeaderWithPorts(trimmed)) {
        line = "";
      }
      lines.add(line);
    }
    lines.replaceAll(
        line -> line.startsWith("#") && isHeaderWithPorts(line) ? line.substring(1) : line);
    char chosen = delimiter != null ? delimiter : Delimiters.detect(lines);
    // Each name is kept once, however many rows it stands in.
    Map<String, String> pool = new HashMap<>();
    UnaryOperator<String> names = cell -> pool.computeIfAbsent(Text.name(cell), name -> name);
    List<Row> rows = chosen == BLANKS ? words(lines, names) : cells(lines, chosen, names);
    List<Row> blank =
        rows.stream().filter(row -> row.filledCells() == 0 && row.cells().size() > 1).toList();
    rows.removeIf(row -> row.filledCells() == 0);
    return new Table(chosen, rows, blank);
  }

  /** numpy writes its header as a comment. That matters only if it names port columns. */
  private static boolean isHeaderWithPorts(String comment) {
    List<String> words = List.of(Text.trim(comment.substring(1)).split("[\\s,;|]+", 20));
    return Columns.known(words).filter(Columns::hasPorts).isPresent();
  }

  private static List<Row> words(List<String> lines, UnaryOperator<String> names) {
    List<Row> rows = new ArrayList<>();
    for (String line : lines) {
      List<String> cells = new ArrayList<>(2);
      for (Matcher word = WORD.matcher(line); word.find() && !word.group().equals("#"); ) {
        cells.add(
            names.apply(
                word.group(1) == null ? word.group() : word.group(1).replace("\"\"", "\"")));
      }
      rows.add(new Row(rows.size() + 1, line, List.copyOf(cells)));
    }
    return rows;
  }

  private static List<Row> cells(List<String> lines, char delimiter, UnaryOperator<String> names) {
    List<Row> rows = new ArrayList<>();
    int line = 1;
    try (CsvParser csv =
        new CsvFactory()
            .enable(CsvParser.Feature.TRIM_SPACES)
            .createParser(String.join("\n", lines))) {
      csv.setSchema(CsvSchema.emptySchema().withColumnSeparator(delimiter));
      while (csv.nextToken() == JsonToken.START_ARRAY && line <= lines.size()) {
        List<String> cells = new ArrayList<>(2);
        int breaks = 0;
        while (csv.nextToken() == JsonToken.VALUE_STRING) {
          String cell = csv.getText();
          breaks += cell.indexOf('\n') < 0 ? 0 : (int) cell.chars().filter(c -> c == '\n').count();
          cells.add(names.apply(cell));
        }
        rows.add(new Row(line, lines.get(line - 1), List.copyOf(cells)));
        line += 1 + breaks;
      }
      return rows;
    } catch (IOException e) {
      throw new SyntaxException(
          line, "expected each opening quote to be closed, at the end of its cell.");
    }
  }
}
