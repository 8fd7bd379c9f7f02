package dispersion.format;

import static java.util.Objects.requireNonNullElseGet;

import dispersion.BadInputException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where a table's edges begin, and in which columns they stand.
 *
 * <p>The chief sign of a header is that its words never come again as nodes. As an edge, that row
 * would be an island, with the root on it.
 *
 * @param firstEdge the index of the first row that is an edge
 */
record TableHeader(int firstEdge, Columns columns, List<String> header) {
  private static final Pattern ROW_NUMBER =
      Pattern.compile("|id|index|no|nr|row|edge|edgeid|unnamed0");

  static TableHeader find(Table table, Hints hints, Consumer<String> warnings) {
    List<Row> rows = table.rows();
    if (!hints.columns().isEmpty()) {
      return given(table, hints);
    }
    if (!Boolean.FALSE.equals(hints.header())) {
      for (int at = 0; at < Math.min(rows.size(), Columns.MOST_TITLE_ROWS); at++) {
        Optional<Columns> known = Columns.known(rows.get(at).cells());
        if (known.isPresent() && (hints.header() != null || isKnownHeader(rows, at, known.get()))) {
          return new TableHeader(at + 1, known.get(), rows.get(at).cells());
        }
      }
    }
    int first = titleRows(table);
    if (first < rows.size()
        && requireNonNullElseGet(hints.header(), () -> isOtherHeader(table, first))) {
      return otherHeader(first, rows.get(first));
    }
    if (first > 0) {
      warnings.accept(
          "Line %d is taken for a title: %s."
              .formatted(rows.get(0).line(), SyntaxException.quote(rows.get(0).text())));
    }
    return new TableHeader(first, Columns.FIRST_TWO, List.of());
  }

  /** R, and pandas in print, number the rows and leave that column out of the header. */
  TableHeader besideRowNumbers(Table table, Hints hints, Consumer<String> warnings) {
    List<Row> below = table.rows().subList(firstEdge, table.rows().size());
    boolean areNumbered =
        !header.isEmpty()
            && below.size() > 1
            && (hints.columns().isEmpty() || header.containsAll(hints.columns()))
            && below.stream()
                .allMatch(
                    row ->
                        row.cells().size() == header.size() + 1
                            && !row.cell(header.size()).isEmpty())
            && Numbers.areCounted(below.stream().map(row -> row.cell(0)).toList());
    if (!areNumbered) {
      return this;
    }
    boolean isPlain =
        table.rows().get(firstEdge - 1).text().startsWith(" ")
            || below.get(0).text().startsWith("\"")
            || below.stream()
                .noneMatch(row -> Numbers.isNumber(row.cell(1)) || Numbers.isNumber(row.cell(2)));
    if (!isPlain) {
      warnings.accept(
          "Its rows have one column more than its header. If the first only numbers them, use"
              + " --columns 2,3 and --header.");
      return this;
    }
    return new TableHeader(firstEdge, columns.oneFurther(), header);
  }

  /** A spreadsheet's title fills one cell. */
  private static int titleRows(Table table) {
    long titles = table.rows().stream().takeWhile(row -> row.filledCells() == 1).count();
    return table.delimiter() == Table.BLANKS || titles == table.rows().size() ? 0 : (int) titles;
  }

  private static TableHeader given(Table table, Hints hints) {
    List<Row> rows = table.rows();
    List<String> wanted = hints.columns();
    if (wanted.stream().allMatch(column -> column.matches("[1-9]\\d{0,3}"))) {
      int from = Integer.parseInt(wanted.get(0)) - 1;
      int to = Integer.parseInt(wanted.get(1)) - 1;
      int first = titleRows(table);
      if (hints.header() == null) {
        throw new BadInputException("With --columns by number, say --header or --no-header too.");
      }
      List<String> header =
          hints.header() && first < rows.size() ? rows.get(first++).cells() : List.of();
      return new TableHeader(first, Columns.withPorts(header, from, to), header);
    }
    for (int at = 0; at < Math.min(rows.size(), Columns.MOST_TITLE_ROWS); at++) {
      List<String> header = rows.get(at).cells();
      if (header.containsAll(wanted)) {
        return new TableHeader(
            at + 1,
            Columns.withPorts(header, header.indexOf(wanted.get(0)), header.indexOf(wanted.get(1))),
            header);
      }
    }
    throw new BadInputException(
        "No header has the columns '%s' and '%s'.".formatted(wanted.get(0), wanted.get(1)));
  }

  private static boolean isKnownHeader(List<Row> rows, int at, Columns columns) {
    List<Row> below = rows.subList(at + 1, rows.size());
    Row row = rows.get(at);
    boolean onlyEdge = rows.size() == 1 && !Columns.plain(row.cell(0)).matches("source|from");
    boolean aboveAreTitles =
        rows.subList(0, at).stream().noneMatch(above -> recurs(above, columns, rows));
    return !onlyEdge && aboveAreTitles && (columns.hasPorts() || !recurs(row, columns, below));
  }

  /** Whether one of the row's two names is a name in another row, that is no copy of it. */
  private static boolean recurs(Row row, Columns columns, List<Row> others) {
    List<String> names =
        Stream.of(row.cell(columns.from()), row.cell(columns.to()))
            .filter(name -> !name.isEmpty())
            .toList();
    return row.filledCells() > 1
        && others.stream()
            .anyMatch(
                other ->
                    (names.contains(other.cell(columns.from()))
                            || names.contains(other.cell(columns.to())))
                        && !other.cells().equals(row.cells()));
  }

  /** For a first row in words that are not known. */
  private static boolean isOtherHeader(Table table, int at) {
    Row row = table.rows().get(at);
    List<Row> below = table.rows().subList(at + 1, table.rows().size());
    if (!below.isEmpty() && isColumnNumbers(row, below)) {
      return true;
    }
    if (below.isEmpty()
        || row.filledCells() < 2
        || Numbers.isDecimal(row.cell(0))
        || recurs(row, Columns.FIRST_TWO, below)) {
      return false;
    }
    boolean wordOverNumbers =
        IntStream.range(0, row.cells().size())
            .anyMatch(
                column ->
                    !row.cell(column).isEmpty()
                        && !Numbers.isDecimal(row.cell(column))
                        && below.stream().allMatch(other -> Numbers.isDecimal(other.cell(column))));
    boolean couldBeWords =
        row.cells().stream().noneMatch(Numbers::isDecimal)
            && row.cell(0).length() > 2
            && row.cell(1).length() > 2;
    if (wordOverNumbers || row.cell(0).isEmpty()) {
      return true;
    }
    if (couldBeWords && table.delimiter() != Table.BLANKS) {
      throw new SyntaxException(
          row.line(),
          "%s could be a header, or an edge that touches no other. Say which with --header or --no-header."
              .formatted(SyntaxException.quote(row.text())));
    }
    return false;
  }

  /** pandas heads columns that have no names with 0, 1 and so on. */
  private static boolean isColumnNumbers(Row row, List<Row> below) {
    return row.filledCells() > 1
        && row.filled().get(0).equals("0")
        && Numbers.areCounted(row.filled())
        && (row.cell(0).isEmpty()
            || below.stream()
                .noneMatch(
                    other -> Numbers.isNumber(other.cell(0)) || Numbers.isNumber(other.cell(1))));
  }

  private static TableHeader otherHeader(int at, Row row) {
    List<String> header = row.cells();
    boolean numbered =
        header.size() > 2 && ROW_NUMBER.matcher(Columns.plain(row.cell(0))).matches();
    if (numbered ? header.size() > 3 : header.stream().skip(2).anyMatch(Columns::namesAnEnd)) {
      throw new SyntaxException(
          row.line(),
          "expected columns named source and target. Name the two that hold an edge's ends with"
              + " --columns.");
    }
    return new TableHeader(
        at + 1,
        numbered ? Columns.withPorts(header, 1, 2) : Columns.withPorts(header, 0, 1),
        header);
  }
}
