package dispersion.format;

import java.util.Collections;
import java.util.List;

/**
 * One row of a table, with its cells trimmed.
 *
 * @param text the line on which it begins, as written
 */
record Row(int line, String text, List<String> cells) {
  /** Empty past the end of the row, and for column −1. */
  String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  List<String> filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).toList();
  }

  /** Whether it begins with a comment's mark, and not in quotes. */
  boolean isMarked() {
    String first = cell(0);
    return (first.startsWith("#") || first.startsWith("%") || first.startsWith("//"))
        && !text.stripLeading().startsWith("\"");
  }

  int filledCells() {
    return cells.size() - Collections.frequency(cells, "");
  }
}
