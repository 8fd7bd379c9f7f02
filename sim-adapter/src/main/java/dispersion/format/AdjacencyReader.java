package dispersion.format;

import static dispersion.algorithm.Memory.NO_PORT;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads adjacency lists: on each line a node and then its neighbours, with a colon between or not.
 */
final class AdjacencyReader {
  private static final Pattern WITH_COLON =
      Pattern.compile(
          "(\"[^\"]++\"|[^:\\s\"][^:]*?)\\h*+(?::|[-=]>(?!.*[-=]>)|→(?!.*→))\\h*+([^:]*+)");
  private static final Pattern NOBODY = Pattern.compile("(?i)none|null|nil|[-–—~∅]");
  private static final Pattern BRACKETS = Pattern.compile("\\[(.*)],?|\\{(.*)},?|(.*)");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*+)\"|'([^']*+)'|([^\\s\\h]++)");
  private static final Pattern NEIGHBOURS =
      Pattern.compile(
          "(neighbou?rs?|adjacen(t|cy|cies)|adj|connect(ions?|edto|sto|ed)|nachbarn?)(nodes|list)?\\d*|");

  /** A node, and its neighbours. */
  private record Entry(String node, List<String> neighbours) {}

  private AdjacencyReader() {}

  static void read(String text, Hints hints, Graph graph) {
    Table.requireWithinLimits(text);
    boolean hasColons =
        significantLines(text)
            .limit(Delimiters.SAMPLE_LINES)
            .allMatch(WITH_COLON.asMatchPredicate());
    for (String piece :
        (Iterable<String>) (graph.onlyCounts() ? Tables.pieces(text) : Stream.of(text))::iterator) {
      if (hasColons) {
        fill(withColons(piece), graph);
      } else {
        fill(Table.read(piece, hints), graph.onlyCounts() ? hints.withoutHeader() : hints, graph);
      }
    }
  }

  private static Stream<String> significantLines(String text) {
    return text.lines().map(AdjacencyReader::significant).filter(line -> !line.isEmpty());
  }

  private static String significant(String line) {
    String content = line.indexOf('#') < 0 ? line : line.replaceFirst("(^|\\s)#.*", "");
    return content.equals("---") ? "" : Text.trim(content);
  }

  /**
   * Whether each line is "node: neighbours". Settings in YAML look the same, but their values are
   * not their keys.
   */
  static boolean hasColons(String text) {
    List<String> sample = text.lines().limit(Delimiters.SAMPLE_LINES * 50L).toList();
    List<String> lines = sample.stream().filter(line -> !significant(line).isEmpty()).toList();
    boolean hasTheForm =
        !lines.isEmpty()
            && lines.stream().allMatch(line -> WITH_COLON.matcher(significant(line)).matches())
            && lines.stream()
                    .map(line -> line.length() - line.stripLeading().length())
                    .distinct()
                    .count()
                == 1;
    if (!hasTheForm) {
      return false;
    }
    List<Entry> entries;
    try {
      entries = withColons(String.join("\n", sample));
    } catch (SyntaxException notNames) {
      return false;
    }
    Set<String> neighbours =
        entries.stream().flatMap(entry -> entry.neighbours().stream()).collect(Collectors.toSet());
    long known = entries.stream().filter(entry -> neighbours.contains(entry.node())).count();
    boolean isPiece = sample.size() == Delimiters.SAMPLE_LINES * 50;
    return entries.size() == 1
        ? neighbours.size() > 1
        : isPiece || (known > 0 && 3 * known >= entries.size() - 1);
  }

  private static List<Entry> withColons(String text) {
    Map<Integer, Matcher> lines = new LinkedHashMap<>();
    int number = 0;
    for (String line : (Iterable<String>) text.lines()::iterator) {
      number++;
      Matcher parts = WITH_COLON.matcher(significant(line));
      if (parts.matches()) {
        lines.put(number, parts);
      } else if (!significant(line).isEmpty()) {
        throw SyntaxException.expected(number, "'node: neighbours'", SyntaxException.quote(line));
      }
    }
    Set<String> nodes =
        lines.values().stream().map(parts -> unquoted(parts.group(1))).collect(Collectors.toSet());
    List<Entry> entries = new ArrayList<>();
    lines.forEach(
        (line, parts) ->
            entries.add(new Entry(unquoted(parts.group(1)), split(parts.group(2), nodes, line))));
    return entries;
  }

  private static String unquoted(String name) {
    return Text.name(name.replaceAll("^\\h*+[\"'](.*)[\"']\\h*+$", "$1"));
  }

  /** Cuts a list at its commas, semicolons or arrows, or else at its blanks. */
  private static List<String> split(String list, Set<String> nodes, int line) {
    Matcher brackets = BRACKETS.matcher(Text.name(list));
    String inner = brackets.matches() ? brackets.replaceFirst("$1$2$3") : list;
    if (nodes.contains(inner)) {
      return List.of(inner);
    }
    if (NOBODY.matcher(inner).matches()) {
      return List.of();
    }
    boolean isListed = !inner.equals(Text.name(list)) || inner.matches("(?s).*([,;|]|->).*");
    List<String> names =
        (isListed
                ? Stream.of(inner.split("[,;|]|->", -1))
                : WORD.matcher(inner).results().map(MatchResult::group))
            .map(AdjacencyReader::unquoted)
            .filter(name -> !name.isEmpty())
            .toList();
    for (String name : names) {
      boolean hasWeight =
          name.matches(".*[()\\[\\]{}=].*")
              || (name.contains(" ") && nodes.contains(name.split(" ", 2)[0]))
              || (Numbers.isDecimal(name) && nodes.stream().limit(1).noneMatch(Numbers::isDecimal));
      if (hasWeight && !nodes.contains(name)) {
        throw SyntaxException.expected(
            line,
            "the neighbours' names in an adjacency list, without weights",
            SyntaxException.quote(list));
      }
    }
    return names;
  }

  /** Whether a table without colons could hardly be anything else. */
  static boolean recognises(Table table, Hints hints) {
    List<Row> rows = rows(table, hints);
    if (rows.size() > 1 && hasHeader(rows.get(0))) {
      return true;
    }
    if (rows.size() < 2
        || rows.stream().allMatch(row -> row.filledCells() == 2)
        || !hasEachNodeOnce(rows)) {
      return false;
    }
    Map<String, List<String>> lists = new HashMap<>();
    rows.forEach(row -> lists.put(row.cell(0), row.filled().subList(1, row.filledCells())));
    if (!lists.values().stream().allMatch(lists.keySet()::containsAll)) {
      return false;
    }
    // networkx gives each edge once, so its last node stands alone. Others give each edge twice.
    return (rows.get(rows.size() - 1).filledCells() == 1
            && rows.stream().anyMatch(row -> row.filledCells() > 1))
        || (rows.stream().anyMatch(row -> row.filledCells() > 2)
            && lists.entrySet().stream()
                .allMatch(
                    list ->
                        list.getValue().stream()
                            .allMatch(
                                other ->
                                    requireNonNull(lists.get(other)).contains(list.getKey()))));
  }

  static boolean hasEachNodeOnce(List<Row> rows) {
    Set<String> firsts = new HashSet<>();
    return rows.stream().allMatch(row -> !row.cell(0).isEmpty() && firsts.add(row.cell(0)));
  }

  private static boolean hasHeader(Row row) {
    return row.filledCells() > 1
        && row.cells().stream()
            .skip(1)
            .allMatch(cell -> NEIGHBOURS.matcher(Columns.plain(cell)).matches())
        && !Columns.plain(row.cell(1)).isEmpty();
  }

  private static List<Row> rows(Table table, Hints hints) {
    return table.rows().stream()
        .filter(row -> !row.isMarked() || Boolean.FALSE.equals(hints.comments()))
        .toList();
  }

  static void fill(Table table, Hints hints, Graph graph) {
    List<Row> rows = rows(table, hints);
    boolean hasHeader =
        !rows.isEmpty() && requireNonNullElseGet(hints.header(), () -> beginsWithHeader(rows));
    Set<String> nodes = rows.stream().map(row -> row.cell(0)).collect(Collectors.toSet());
    List<Entry> entries = new ArrayList<>();
    for (Row row : rows.subList(hasHeader ? 1 : 0, rows.size())) {
      if (row.cell(0).isEmpty()) {
        throw SyntaxException.expected(
            row.line(), "a node's name first", SyntaxException.quote(row.text()));
      }
      // Under a header with one column for them, all the neighbours stand in one cell.
      boolean inOneCell = hasHeader && row.filledCells() == 2 && isListInCell(row.cell(1), nodes);
      List<String> neighbours = row.filled().subList(1, row.filledCells());
      for (String name : row.filled()) {
        Text.requireWholeTuple(name, row);
        if (Columns.plain(name).isEmpty() && !nodes.contains(name)) {
          throw SyntaxException.expected(
              row.line(), "only names in an adjacency list", SyntaxException.quote(name));
        }
      }
      entries.add(
          new Entry(row.cell(0), inOneCell ? split(row.cell(1), nodes, row.line()) : neighbours));
    }
    fill(entries, graph);
  }

  private static boolean beginsWithHeader(List<Row> rows) {
    Row first = rows.get(0);
    boolean standsApart =
        rows.size() > 1
            && first.filledCells() > 1
            && first.cells().stream().noneMatch(Numbers::isNumber)
            && rows.stream()
                .skip(1)
                .allMatch(row -> Collections.disjoint(row.cells(), first.filled()));
    if (standsApart && !hasHeader(first)) {
      throw new SyntaxException(
          first.line(),
          "%s could be a header, or a node that touches no later one. Say which with --header or --no-header."
              .formatted(SyntaxException.quote(first.text())));
    }
    return hasHeader(first);
  }

  /** Reads YAML in which each key has a list of other keys. Returns whether it is such. */
  static boolean readIfLists(JsonNode document, Graph graph) {
    List<Entry> entries = new ArrayList<>();
    for (Map.Entry<String, JsonNode> field : document.properties()) {
      List<String> neighbours =
          field.getValue().valueStream().map(name -> Text.name(name.asText())).toList();
      if (!(field.getValue().isArray() || field.getValue().isNull())
          || !neighbours.stream().allMatch(document::has)) {
        return false;
      }
      entries.add(new Entry(field.getKey(), neighbours));
    }
    boolean hasEdges = entries.stream().anyMatch(entry -> !entry.neighbours().isEmpty());
    if (hasEdges) {
      fill(entries, graph);
    }
    return hasEdges;
  }

  private static boolean isListInCell(String cell, Set<String> nodes) {
    return cell.matches("(?s)\\[.*|.*[,;|].*")
        || Stream.of(cell.split(" ", -1)).anyMatch(nodes::contains);
  }

  private static void fill(List<Entry> entries, Graph graph) {
    graph.arcsMayMeanEdges();
    entries.forEach(entry -> graph.node(entry.node()));
    for (Entry entry : entries) {
      entry.neighbours().forEach(other -> graph.arc(entry.node(), NO_PORT, other, NO_PORT));
    }
  }
}
