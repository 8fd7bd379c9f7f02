package dispersion.format;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.BadInputException;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds out whether a table is a list of edges, a matrix, an adjacency list or none, and reads it.
 */
final class Tables {
  /** A large table is counted in pieces of about this length. */
  private static final int PIECE_CHARS = 1 << 20;

  private Tables() {}

  static void read(String text, Hints hints, Graph graph, Consumer<String> warnings) {
    if (graph.onlyCounts()) {
      count(text, hints, graph);
      return;
    }
    Table table = Table.read(text, hints);
    boolean isOpen = hints.format() == null && hints.columns().isEmpty();
    if (isOpen) {
      Optional<Matrix> matrix = Matrix.recognise(text, table, hints);
      if (matrix.isPresent()) {
        matrix.get().fill(graph, warnings);
        return;
      }
      TableLayouts.refuseOthers(text, table, hints, warnings);
      if (AdjacencyReader.recognises(table, hints)) {
        AdjacencyReader.fill(table, hints, graph);
        return;
      }
    }
    EdgeListReader list = new EdgeListReader(table, hints, warnings);
    boolean isVouchedFor = !isOpen || Columns.known(list.tableHeader().header()).isPresent();
    Optional<String> doubt =
        isVouchedFor ? Optional.empty() : new EdgeListDoubts(list, hints).weigh();
    list.check();
    doubt.ifPresent(warnings);
    list.fill(graph);
  }

  /** Goes by the first piece's columns. Whatever is in doubt is left to the reading proper. */
  private static void count(String text, Hints hints, Graph graph) {
    Table.requireWithinLimits(text);
    Iterator<String> pieces = pieces(text).iterator();
    String first = pieces.next();
    Table table;
    EdgeListReader list;
    try {
      table = Table.read(first, hints);
      list = new EdgeListReader(table, hints, warning -> {});
    } catch (SyntaxException | BadInputException inDoubt) {
      return;
    }
    TableHeader tableHeader = list.tableHeader();
    List<Row> rows = list.edges();
    while (true) {
      for (Row row : rows) {
        String from = row.cell(tableHeader.columns().from());
        String to = row.cell(tableHeader.columns().to());
        if (!row.isMarked()
            && !from.isEmpty()
            && !to.isEmpty()
            && !row.cells().equals(tableHeader.header())) {
          graph.arc(from, NO_PORT, to, NO_PORT);
        }
      }
      if (!pieces.hasNext()) {
        return;
      }
      try {
        rows = Table.read(pieces.next(), hints.withDelimiter(table.delimiter())).rows();
      } catch (SyntaxException cutInQuotes) {
        return;
      }
    }
  }

  /** Cuts a text at the ends of lines, and makes each piece only when it is asked for. */
  static Stream<String> pieces(String text) {
    IntUnaryOperator end =
        start -> {
          int lineEnd = text.indexOf('\n', start + PIECE_CHARS);
          return lineEnd < 0 ? text.length() : lineEnd + 1;
        };
    return IntStream.iterate(0, start -> start < text.length(), end)
        .mapToObj(start -> text.substring(start, end.applyAsInt(start)));
  }
}
