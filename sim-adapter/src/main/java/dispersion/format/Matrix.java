package dispersion.format;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.BadInputException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An adjacency matrix. A cell that is not zero or blank is an edge from its row to its column. */
final class Matrix {
  private static final Pattern NO_EDGE =
      Pattern.compile("(?i)|[-–—.]|\\+?inf(inity)?|∞|nan?|n/a|none|null|false");
  private static final Pattern EDGE = Pattern.compile("(?i)true|x|✓");

  /** Two columns and two rows of numbers are two edges, and mean much the same as a matrix. */
  private static final int LEAST_UNLABELLED = 3;

  private static final int MOST_MARGIN = 3;

  /** Where a table has the nodes' names. */
  private enum Labels {
    BOTH,
    NONE,
    ABOVE,
    LEFT
  }

  private final Labels labels;
  private final List<String> names;
  private final List<Row> rows;

  /** For each node, the index of its column in a row. */
  private final int[] columns;

  private boolean hasBlankCorner;

  private Matrix(Labels labels, List<String> names, List<Row> rows, int[] columns) {
    this.labels = labels;
    this.names = names;
    this.rows = rows;
    this.columns = columns;
  }

  /** For {@code --format matrix}. */
  static Matrix require(String text, Hints hints) {
    return readings(text, Table.read(text, hints), hints)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "This is no adjacency matrix, which has as many rows as columns, a number or"
                        + " nothing in each cell, and the same names above and beside it if it has"
                        + " both."));
  }

  /** A matrix that could hardly be anything else. */
  static Optional<Matrix> recognise(String text, Table table, Hints hints) {
    return readings(text, table, hints).filter(matrix -> matrix.isUnmistakable(table)).findFirst();
  }

  /** Whether {@code --format matrix} would read it. */
  static boolean isPossible(List<Row> rows) {
    return rows.size() >= LEAST_UNLABELLED && readings(rows).findAny().isPresent();
  }

  /** An edge list that is lined up with tabs has runs of them, and so has a matrix with blanks. */
  private static Stream<Matrix> readings(String text, Table table, Hints hints) {
    boolean mayBeTabs =
        table.delimiter() == Table.BLANKS && hints.delimiter() == null && text.contains("\t\t");
    Stream<Table> byTabs =
        mayBeTabs && table.rows().size() <= Table.MAX_LINE_LENGTH
            ? Stream.of(hints.withDelimiter('\t')).flatMap(tabs -> tryReading(text, tabs))
            : Stream.empty();
    return Stream.concat(byTabs, Stream.of(table))
        .flatMap(Matrix::readings)
        .filter(matrix -> matrix.fits(hints.header()));
  }

  /** Whether it has a header if the user says so. Throws if that is needed to tell. */
  private boolean fits(@Nullable Boolean header) {
    if (header != null) {
      return header == (labels == Labels.BOTH || labels == Labels.ABOVE);
    }
    // The first row and column of a symmetric matrix are the same too.
    boolean couldBeWeights =
        hasBlankCorner
            && names.stream().allMatch(name -> Numbers.isNumber(name) && !name.equals("0"))
            && IntStream.range(0, rows.size())
                .allMatch(node -> rows.get(node).cell(columns[node]).isEmpty())
            && !(isCounted() && names.size() > LEAST_UNLABELLED);
    if (couldBeWeights) {
      throw new BadInputException(
          "The first row of this matrix could hold its nodes' names, or weights. Say which with"
              + " --header or --no-header.");
    }
    return true;
  }

  private static Stream<Table> tryReading(String text, Hints hints) {
    try {
      return Stream.of(Table.read(text, hints));
    } catch (SyntaxException notSo) {
      return Stream.empty();
    }
  }

  /** Tries it with and without its titles, and its blank rows. */
  private static Stream<Matrix> readings(Table table) {
    if (table.rows().size() > Table.MAX_LINE_LENGTH) {
      return Stream.empty();
    }
    List<Row> filled =
        table.rows().stream().filter(row -> !row.isMarked() || row.cell(0).equals("#")).toList();
    List<Row> all =
        Stream.concat(filled.stream(), table.blankRows().stream())
            .sorted(Comparator.comparing(Row::line))
            .toList();
    int titles = (int) filled.stream().takeWhile(row -> isTitle(row, filled.size() - 1)).count();
    return Stream.of(filled, all, filled.subList(titles, filled.size()))
        .distinct()
        .flatMap(Matrix::readings);
  }

  /** Some words, or the number of nodes. */
  private static boolean isTitle(Row row, int rowsBelow) {
    return (row.filledCells() == 1 && !isValue(row.filled().get(0)))
        || (row.cells().size() <= 2 && row.cell(0).equals(Integer.toString(rowsBelow)));
  }

  private static Stream<Matrix> readings(List<Row> rows) {
    if (rows.size() < 2) {
      return Stream.empty();
    }
    List<Row> below = rows.subList(1, rows.size());
    return Stream.<Supplier<Optional<Matrix>>>of(
            () -> labelledTwice(rows.get(0), below),
            () ->
                block(
                    Labels.NONE,
                    IntStream.range(0, rows.size()).mapToObj(Integer::toString).toList(),
                    rows,
                    0),
            () -> block(Labels.ABOVE, rows.get(0).filled(), below, 0),
            () -> block(Labels.LEFT, rows.stream().map(row -> row.cell(0)).toList(), rows, 1))
        .map(Supplier::get)
        .flatMap(Optional::stream);
  }

  /**
   * The corner may be blank, a word, or left out. The columns may be in another order than the
   * rows.
   */
  private static Optional<Matrix> labelledTwice(Row header, List<Row> rows) {
    int margin =
        (int) rows.get(0).cells().stream().takeWhile(String::isEmpty).limit(MOST_MARGIN).count();
    List<String> names = rows.stream().map(row -> row.cell(margin)).toList();
    List<String> filled = header.filled();
    int corner = filled.size() - names.size();
    // A value in the corner is the first of a matrix without names.
    if (corner < 0
        || corner > 1
        || (corner == 1 && isValue(filled.get(0)) && names.stream().allMatch(Matrix::isValue))) {
      return Optional.empty();
    }
    Map<String, Integer> places = new HashMap<>();
    filled
        .subList(corner, filled.size())
        .forEach(name -> places.put(name, margin + 1 + places.size()));
    Map<String, Integer> inAnyCase = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    inAnyCase.putAll(places);
    int[] columns =
        names.stream()
            .mapToInt(name -> places.getOrDefault(name, inAnyCase.getOrDefault(name, -1)))
            .toArray();
    if (IntStream.of(columns).filter(column -> column >= 0).distinct().count() < names.size()) {
      return Optional.empty();
    }
    Matrix matrix = new Matrix(Labels.BOTH, names, rows, columns);
    matrix.hasBlankCorner = header.cell(0).isEmpty();
    return checked(matrix, margin + 1);
  }

  private static Optional<Matrix> block(
      Labels labels, List<String> names, List<Row> rows, int first) {
    return names.size() == rows.size()
        ? checked(
            new Matrix(labels, names, rows, IntStream.range(first, first + rows.size()).toArray()),
            first)
        : Optional.empty();
  }

  private static Optional<Matrix> checked(Matrix matrix, int first) {
    int size = matrix.rows.size();
    // Some spreadsheets leave out a row's last blanks. Only names on both sides make up for that.
    boolean mayBeShort = matrix.labels == Labels.BOTH && matrix.hasBlankCorner;
    if (!mayBeShort && matrix.rows.stream().anyMatch(row -> row.cells().size() < first + size)) {
      return Optional.empty();
    }
    boolean holdsValues =
        matrix.rows.stream()
            .allMatch(
                row ->
                    IntStream.range(first, row.cells().size())
                        .allMatch(
                            at ->
                                at < first + size
                                    ? isValue(row.cell(at))
                                    : row.cell(at).isEmpty()));
    boolean hasNames = !matrix.names.contains("") && Set.copyOf(matrix.names).size() == size;
    boolean isEmpty =
        matrix.rows.stream()
            .allMatch(row -> row.cells().stream().skip(first).allMatch(String::isEmpty));
    return holdsValues && hasNames && !isEmpty ? Optional.of(matrix) : Optional.empty();
  }

  static boolean isValue(String cell) {
    return Numbers.isNumber(cell)
        || NO_EDGE.matcher(cell).matches()
        || EDGE.matcher(cell).matches();
  }

  private double value(int from, int to) {
    String cell = rows.get(from).cell(columns[to]);
    if (cell.equals("0") || NO_EDGE.matcher(cell).matches()) {
      return 0;
    }
    return Numbers.isNumber(cell) ? Double.parseDouble(cell.replace(',', '.')) : 1;
  }

  private boolean all(BiPredicate<Integer, Integer> holds) {
    return IntStream.range(0, rows.size())
        .allMatch(from -> IntStream.range(0, rows.size()).allMatch(to -> holds.test(from, to)));
  }

  private boolean isUnmistakable(Table table) {
    boolean hasHeader =
        table.rows().stream().limit(2).anyMatch(row -> Columns.known(row.cells()).isPresent());
    boolean hasWords = names.stream().noneMatch(Numbers::isNumber);
    if (labels == Labels.BOTH && (hasWords || hasBlankCorner || names.size() >= LEAST_UNLABELLED)) {
      return hasWords || !hasHeader;
    }
    if (hasHeader || names.size() < LEAST_UNLABELLED || !(hasWords || isCounted())) {
      return false;
    }
    boolean noLoops = IntStream.range(0, rows.size()).allMatch(node -> value(node, node) <= 0);
    boolean symmetric = all((from, to) -> value(from, to) == value(to, from));
    boolean binary = all((from, to) -> value(from, to) == 0 || value(from, to) == 1);
    boolean isLarge = names.size() > LEAST_UNLABELLED;
    return (noLoops && (symmetric || binary || isLarge)) || (symmetric && (binary || isLarge));
  }

  /** Whether its names are 0, 1, 2 and so on, or 1, 2, 3. */
  private boolean isCounted() {
    return Numbers.areCounted(names);
  }

  void fill(Graph graph, Consumer<String> warnings) {
    String last = names.get(names.size() - 1);
    if (last.matches("(?i)(grand )?totals?|summe?|all")) {
      throw new BadInputException(
          "The matrix ends with '%s'. Delete its totals, or rename that node.".formatted(last));
    }
    graph.arcsMayMeanEdges();
    names.forEach(graph::node);
    int loops = 0;
    for (int from = 0; from < names.size(); from++) {
      for (int to = 0; to < names.size(); to++) {
        double value = value(from, to);
        if (value < 0) {
          throw new SyntaxException(
              rows.get(from).line(),
              "in a matrix, %s could be a weight, or mean no edge. Write 0 for none, and 1 for an edge."
                  .formatted(SyntaxException.quote(rows.get(from).cell(columns[to]))));
        }
        if (value > 0) {
          graph.arc(names.get(from), NO_PORT, names.get(to), NO_PORT);
          loops += from == to ? 1 : 0;
        }
      }
    }
    if (loops > 0) {
      warnings.accept(
          "The matrix's diagonal is not all zero, which makes loops: %d of them.".formatted(loops));
    }
    if (names.size() > LEAST_UNLABELLED
        && all((from, to) -> from.equals(to) || value(from, to) > 0)
        && !all((from, to) -> value(from, to) <= 1)) {
      warnings.accept(
          "The matrix joins every two nodes. If a large number means no edge, write 0 for it.");
    }
  }
}
