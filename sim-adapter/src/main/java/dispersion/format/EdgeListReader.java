package dispersion.format;

import static dispersion.algorithm.Memory.NO_PORT;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads an edge list, CSV or TSV: one edge a row. Where a row could mean two things, it asks. */
final class EdgeListReader {
  private static final Pattern COMMENT_MARK = Pattern.compile("^(#|%|//)");
  private static final Pattern WHOLE_NUMBER = Pattern.compile("(-?\\d++)(\\.0++)?");

  private final Hints hints;
  private final Consumer<String> warnings;
  private final char delimiter;
  private final TableHeader tableHeader;
  private final Columns columns;
  private final List<Row> edges;

  EdgeListReader(Table table, Hints hints, Consumer<String> warnings) {
    this.hints = hints;
    this.warnings = warnings;
    delimiter = table.delimiter();
    dropComments(table.rows());
    tableHeader = TableHeader.find(table, hints, warnings).besideRowNumbers(table, hints, warnings);
    columns = tableHeader.columns();
    edges = new ArrayList<>(table.rows().subList(tableHeader.firstEdge(), table.rows().size()));
    // Files that were joined, or printed in pages, repeat their header.
    edges.removeIf(row -> row.cells().equals(tableHeader.header()));
  }

  char delimiter() {
    return delimiter;
  }

  TableHeader tableHeader() {
    return tableHeader;
  }

  /** The rows below the header. */
  List<Row> edges() {
    return edges;
  }

  /** Throws for a row that cannot be an edge. */
  void check() {
    edges.forEach(this::requireNames);
    if (delimiter == Table.BLANKS
        && hints.delimiter() == null
        && hints.format() == null
        && hints.columns().isEmpty()) {
      checkExtraWords(
          Math.max(Math.max(columns.from(), columns.to()) + 1, tableHeader.header().size()));
    }
    warnOfUnknownPorts(tableHeader.header());
  }

  /**
   * A row such as "#a b" is an edge if "#a" is a node elsewhere, and a comment if "a" is, or if it
   * has nothing to do with the nodes.
   */
  private void dropComments(List<Row> rows) {
    Predicate<Row> marked = Row::isMarked;
    if (hints.comments() != null || rows.stream().noneMatch(marked)) {
      rows.removeIf(marked.and(row -> Boolean.TRUE.equals(hints.comments())));
      return;
    }
    Set<String> names = new HashSet<>();
    for (Row row : rows) {
      names.addAll(marked.test(row) ? List.of() : List.of(row.cell(0), row.cell(1)));
    }
    Set<String> seconds = rows.stream().map(row -> row.cell(1)).collect(Collectors.toSet());
    rows.removeIf(
        marked.and(
            row -> {
              if (seconds.contains(row.cell(0)) || names.contains(row.cell(0))) {
                return false;
              }
              boolean switchedOff =
                  names.contains(COMMENT_MARK.matcher(row.cell(0)).replaceFirst(""));
              boolean touchesTrack =
                  names.contains(row.cell(1)) || COMMENT_MARK.matcher(row.cell(1)).lookingAt();
              if (!switchedOff && touchesTrack && !row.cell(1).isEmpty()) {
                throw commentOrName(row, row.cell(0));
              }
              return true;
            }));
  }

  private void requireNames(Row row) {
    for (String name : List.of(row.cell(columns.from()), row.cell(columns.to()))) {
      if (name.isEmpty()) {
        throw SyntaxException.expected(
            row.line(), "two node names", SyntaxException.quote(row.text()));
      }
      Text.requireWholeTuple(name, row);
      if (name.indexOf('\n') >= 0) {
        throw new SyntaxException(
            row.line(), "expected a name on one line. Is a closing quote missing?");
      }
      if (hints.comments() == null && name.contains(" # ") && !row.text().contains('"' + name)) {
        throw commentOrName(row, name);
      }
      if (name.equals("--") || name.equals("->")) {
        throw SyntaxException.expected(
            row.line(),
            "two node names with nothing between, or DOT's 'graph { … }' round them",
            SyntaxException.quote(row.text()));
      }
    }
  }

  private static SyntaxException commentOrName(Row row, String text) {
    return new SyntaxException(
        row.line(),
        "%s could be a name, or hold a comment. Say which with --no-comments or --comments."
            .formatted(SyntaxException.quote(text)));
  }

  /** Between blanks, a third word may be an extra column, or show that a name has a space in it. */
  private void checkExtraWords(int expected) {
    if (edges.stream().allMatch(row -> row.cells().size() <= expected)) {
      return;
    }
    Set<String> names = names().collect(Collectors.toSet());
    boolean ragged = edges.stream().mapToInt(row -> row.cells().size()).distinct().count() > 1;
    for (Row row : edges) {
      String extra = row.cell(expected);
      boolean isData =
          extra.isEmpty()
              || Numbers.isDecimal(extra)
              || extra.startsWith("{")
              || extra.startsWith("#");
      if (!isData && (ragged || names.contains(extra))) {
        throw new SyntaxException(
            row.line(),
            "expected two names, but found %s. Put names with spaces in quotes. If the further words are only notes, use --format edges."
                .formatted(SyntaxException.quote(row.text())));
      }
    }
    if (ragged && edges.stream().anyMatch(row -> Numbers.isDecimal(row.cell(expected)))) {
      warnings.accept("Only some lines have numbers after their two names. Those are ignored.");
    }
  }

  private void warnOfUnknownPorts(List<String> header) {
    for (int column = 0; column < header.size(); column++) {
      boolean used =
          List.of(columns.from(), columns.to(), columns.fromPort(), columns.toPort())
              .contains(column);
      if (!used && header.get(column).matches("(?i)(.*[^a-z])?ports?([^a-z].*)?")) {
        warnings.accept(
            "The column '%s' is ignored. Port columns are named source_port and target_port."
                .formatted(header.get(column)));
      }
    }
  }

  private Stream<String> names() {
    return edges.stream()
        .flatMap(row -> Stream.of(row.cell(columns.from()), row.cell(columns.to())));
  }

  void fill(Graph graph) {
    graph.arcsMayMeanEdges();
    // A data frame writes a column of whole numbers as 1.0, 2.0 once it has had a gap in it.
    boolean numbered =
        names().anyMatch(name -> name.endsWith(".0"))
            && names().allMatch(WHOLE_NUMBER.asMatchPredicate());
    UnaryOperator<String> clean =
        name -> numbered ? WHOLE_NUMBER.matcher(name).replaceFirst("$1") : withoutComment(name);
    for (Row row : edges) {
      graph.arc(
          clean.apply(row.cell(columns.from())),
          port(row, columns.fromPort()),
          clean.apply(row.cell(columns.to())),
          port(row, columns.toPort()));
    }
    warnOfLookAlikes();
  }

  private String withoutComment(String name) {
    int mark = Boolean.TRUE.equals(hints.comments()) ? name.indexOf(" # ") : -1;
    return mark < 0 ? name : Text.trim(name.substring(0, mark));
  }

  /** A table declares no nodes, so a slip of the hand makes a new one. */
  private void warnOfLookAlikes() {
    Map<String, String> spellings = new HashMap<>();
    for (String name : names().filter(each -> each.length() > 2).distinct().toList()) {
      String plain = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
      String other =
          spellings.put(plain.endsWith(".") ? plain.substring(0, plain.length() - 1) : plain, name);
      if (other != null) {
        warnings.accept("'%s' and '%s' are taken as two nodes.".formatted(other, name));
        return;
      }
    }
  }

  private static int port(Row row, int column) {
    return row.cell(column).isEmpty() ? NO_PORT : Numbers.port(row.cell(column), row.line());
  }
}
