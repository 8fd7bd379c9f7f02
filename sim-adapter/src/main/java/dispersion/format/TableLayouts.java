package dispersion.format;

import dispersion.BadInputException;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Knows formats that have no mark of their own, by how their rows count and refer to each other.
 */
final class TableLayouts {
  private static final Pattern LONE_MARK = Pattern.compile("(?m)^#\\h*+$");

  private static final int MOST_HEADER_ROWS = 3;

  private final List<Row> rows;

  private TableLayouts(List<Row> rows) {
    this.rows = rows;
  }

  /** Throws if the table is in one of them. */
  static void refuseOthers(String text, Table table, Hints hints, Consumer<String> warnings) {
    List<Row> rows = table.rows().stream().filter(row -> !row.isMarked()).toList();
    if (rows.size() < 2) {
      return;
    }
    TableLayouts layouts = new TableLayouts(rows);
    layouts.refuse(layouts.isTgf(text), "TGF, with its nodes above a # and its edges below");
    layouts.refuse(
        layouts.isMetis(), "a METIS graph, with a line of counts and then each node's neighbours");
    layouts.refuse(
        rows.stream().anyMatch(row -> row.cell(1).startsWith("{") && row.filledCells() == 2),
        "networkx's multi-line adjacency list");
    layouts.refuse(layouts.givesDegrees(), "an adjacency list that gives each node's degree first");
    if (IntStream.range(0, Math.min(rows.size() - 2, MOST_HEADER_ROWS))
        .anyMatch(layouts::headsAMatrix)) {
      throw new BadInputException(
          "It looks like an adjacency matrix, but the names above it and in its first column differ"
              + " or have a gap, or a cell holds no number.");
    }
    if (hints.header() == null) {
      layouts.checkForCounts(warnings);
    }
  }

  private void refuse(boolean isSo, String what) {
    if (isSo) {
      throw new BadInputException(OtherFormats.notRead(what));
    }
  }

  /** Whether that row names the columns of numbers below it as a matrix does. */
  private boolean headsAMatrix(int at) {
    Row top = rows.get(at);
    List<Row> below = rows.subList(at + 1, rows.size());
    int width = top.filledCells();
    if (width < 3 || below.size() > 2 * width || Columns.known(top.cells()).isPresent()) {
      return false;
    }
    List<String> cells = below.stream().flatMap(row -> row.cells().stream()).toList();
    boolean holdsValues =
        cells.stream().filter(cell -> !Matrix.isValue(cell)).count() < 2L * below.size();
    Set<String> words =
        cells.stream().filter(cell -> !Matrix.isValue(cell)).collect(Collectors.toSet());
    boolean hasBlankCorner = top.cell(0).isEmpty();
    boolean namesRecur = 2 * top.filled().stream().filter(words::contains).count() >= width;
    boolean isCounted = hasBlankCorner && Numbers.areCounted(top.filled().subList(0, 3));
    boolean labelsRows =
        hasBlankCorner && below.stream().noneMatch(row -> Matrix.isValue(row.cell(0)));
    return holdsValues
        && below.stream().allMatch(row -> row.cells().size() > 2)
        && (namesRecur
            || isCounted
            || labelsRows
            || (hasBlankCorner && cells.stream().allMatch(cell -> cell.matches("[01]?"))));
  }

  private boolean isTgf(String text) {
    Matcher mark = LONE_MARK.matcher(text);
    if (!mark.find()) {
      return false;
    }
    long line = text.substring(0, mark.start()).chars().filter(c -> c == '\n').count() + 1;
    List<Row> nodes = rows.stream().filter(row -> row.line() < line).toList();
    List<Row> edges = rows.subList(nodes.size(), rows.size());
    Set<String> ids = nodes.stream().map(row -> row.cell(0)).collect(Collectors.toSet());
    return !edges.isEmpty()
        && ids.size() == nodes.size()
        && edges.stream().allMatch(row -> ids.contains(row.cell(0)) && ids.contains(row.cell(1)))
        && nodes.stream()
            .noneMatch(row -> ids.contains(row.cell(1)) && !row.cell(1).equals(row.cell(0)));
  }

  /** Its line i lists the neighbours of node i, counted from 1, so each edge stands in it twice. */
  private boolean isMetis() {
    Row counts = rows.get(0);
    if (!isWhole(counts) || counts.filledCells() < 2 || counts.filledCells() > 4) {
      return false;
    }
    List<Row> lists = rows.subList(1, rows.size());
    int nodes = Integer.parseInt(counts.cell(0));
    long ends = 2L * Integer.parseInt(counts.cell(1));
    if (lists.size() > nodes || !lists.stream().allMatch(TableLayouts::isWhole)) {
      return false;
    }
    long numbers = lists.stream().mapToLong(Row::filledCells).sum();
    if (counts.cell(2).matches("0?(01|10|11|1)")) {
      // With weights for edges, for nodes, or for both.
      return lists.size() == nodes
          && LongStream.of(2 * ends, ends + nodes, 2 * ends + nodes).anyMatch(sum -> sum == numbers)
          && lists.stream().anyMatch(row -> row.filledCells() != 3);
    }
    boolean isMutual =
        lists.size() == nodes
            && IntStream.rangeClosed(1, nodes)
                .allMatch(
                    node ->
                        lists.get(node - 1).filled().stream()
                            .mapToInt(Integer::parseInt)
                            .allMatch(
                                other ->
                                    other >= 1
                                        && other <= nodes
                                        && lists.get(other - 1).cells().contains("" + node)));
    boolean areNodes =
        lists.stream()
            .flatMap(row -> row.filled().stream())
            .mapToInt(Integer::parseInt)
            .allMatch(node -> node >= 1 && node <= nodes);
    return areNodes
        && numbers == ends
        && counts.cell(2).matches("0*")
        && (isMutual || lists.stream().anyMatch(row -> row.filledCells() != 2));
  }

  private boolean givesDegrees() {
    List<Row> lists = rows.get(0).filledCells() == 1 ? rows.subList(1, rows.size()) : rows;
    return lists.size() > 2
        && lists.stream()
            .allMatch(row -> row.cell(1).equals(Integer.toString(row.filledCells() - 2)))
        && lists.stream().anyMatch(row -> row.filledCells() > 3);
  }

  private static boolean isWhole(Row row) {
    return !row.cell(0).isEmpty()
        && row.cells().stream().allMatch(cell -> cell.isEmpty() || Numbers.isWhole(cell))
        && (row.filledCells() < 2 || !row.cell(1).isEmpty());
  }

  /** Many lists begin with the numbers of their nodes and edges. */
  private void checkForCounts(Consumer<String> warnings) {
    Row first = rows.get(0);
    if (!isWhole(first)) {
      return;
    }
    List<Row> below = rows.subList(1, rows.size());
    String found = SyntaxException.quote(first.text());
    if (first.filledCells() == 1) {
      if (below.stream().skip(1).mapToInt(Row::filledCells).distinct().count() == 1
          && below.get(below.size() - 1).filledCells() > 1
          && !first.cell(0).equals("0")
          && below.size() > 1) {
        throw new SyntaxException(
            first.line(), "%s looks like a count. Delete the lines of counts.".formatted(found));
      }
      return;
    }
    String edges = Integer.toString(below.size());
    boolean countsEdges =
        first.cell(1).equals(edges)
            || (first.cell(2).equals(edges) && first.cell(0).equals(first.cell(1)));
    boolean countsBothWays =
        below.size() > 2
            && 2L * Integer.parseInt(first.cell(1)) == below.size()
            && isEachEdgeTwice(below);
    int nodes = Integer.parseInt(first.cell(0));
    if (!(countsEdges || countsBothWays) || !fitsBelow(nodes, below)) {
      return;
    }
    String doubt =
        "%s could be the counts of nodes and edges, or an edge. Say which with --header or --no-header."
            .formatted(found);
    if (first.cell(1).equals(below.get(0).cell(0))
        && first.filledCells() == below.get(0).filledCells()) {
      warnings.accept("Line %d is taken for an edge. %s".formatted(first.line(), doubt));
    } else {
      throw new SyntaxException(first.line(), doubt);
    }
  }

  private static boolean isEachEdgeTwice(List<Row> rows) {
    Set<List<String>> arcs =
        rows.stream().map(row -> List.of(row.cell(0), row.cell(1))).collect(Collectors.toSet());
    return arcs.stream().allMatch(arc -> arcs.contains(List.of(arc.get(1), arc.get(0))));
  }

  private static boolean fitsBelow(int nodes, List<Row> rows) {
    Set<String> names =
        rows.stream()
            .flatMap(row -> Stream.of(row.cell(0), row.cell(1)))
            .collect(Collectors.toSet());
    return names.size() == nodes
        || (names.size() < nodes
            && names.stream()
                .allMatch(name -> Numbers.isWhole(name) && Integer.parseInt(name) <= nodes));
  }
}
