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

  int filledCells() {
    return cells.size() - Collections.frequency(cells, "");
  }
}
