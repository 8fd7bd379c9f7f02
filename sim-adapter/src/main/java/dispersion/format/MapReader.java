package dispersion.format;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.track.Point;
import dispersion.track.TrackBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a MovingAI grid. Each free cell is a node named column_row, joined to its four neighbours.
 */
final class MapReader {
  private static final Pattern SETTING =
      Pattern.compile("(?i)type\\s++\\S++|(height|width)\\s++(\\d{1,9})");
  private static final String FREE = ".GS";
  private static final String BLOCKED = "@OTW";

  private final Iterator<String> lines;
  private int line;

  private MapReader(String text) {
    lines = text.lines().iterator();
  }

  static void read(String text, Graph graph) {
    List<String> rows = new MapReader(text).rows();
    if (rows.stream().flatMapToInt(String::chars).filter(cell -> FREE.indexOf(cell) >= 0).count()
        > TrackBuilder.MAX_NODES) {
      throw TrackBuilder.tooMany(TrackBuilder.MAX_NODES, "nodes");
    }
    for (int row = 0; row < rows.size(); row++) {
      for (int column = 0; column < rows.get(row).length(); column++) {
        if (isFree(rows, column, row)) {
          graph.position(name(column, row), new Point(column, rows.size() - 1.0 - row));
          if (isFree(rows, column, row - 1)) {
            graph.edge(name(column, row - 1), NO_PORT, name(column, row), NO_PORT);
          }
          if (isFree(rows, column - 1, row)) {
            graph.edge(name(column - 1, row), NO_PORT, name(column, row), NO_PORT);
          }
        }
      }
    }
  }

  private List<String> rows() {
    Map<String, Integer> sizes = new HashMap<>();
    for (String text = next(); !text.equalsIgnoreCase("map"); text = next()) {
      Matcher setting = SETTING.matcher(text);
      if (!setting.matches()) {
        throw expected("'type', 'height', 'width' or 'map'", text);
      }
      if (setting.group(1) != null) {
        sizes.put(setting.group(1).toLowerCase(Locale.ROOT), Integer.parseInt(setting.group(2)));
      }
    }
    Integer height = sizes.get("height");
    Integer width = sizes.get("width");
    if (height == null || width == null) {
      throw new SyntaxException(line, "expected 'height' and 'width' before 'map'.");
    }
    List<String> rows = new ArrayList<>();
    while (rows.size() < height) {
      String row = next();
      if (row.isEmpty()
          || row.length() != width
          || row.chars().anyMatch(cell -> FREE.indexOf(cell) < 0 && BLOCKED.indexOf(cell) < 0)) {
        throw expected("a row of %d cells, each one of %s".formatted(width, FREE + BLOCKED), row);
      }
      rows.add(row);
    }
    String rest = next();
    if (!rest.isEmpty()) {
      throw expected("the end of the file after %d rows".formatted(height), rest);
    }
    return rows;
  }

  /** The next line that is not blank; empty at the end of the file. */
  private String next() {
    String text = "";
    while (text.isEmpty() && lines.hasNext()) {
      text = Text.trim(lines.next());
      line++;
    }
    return text;
  }

  private SyntaxException expected(String wanted, String found) {
    return SyntaxException.expected(
        Math.max(1, line),
        wanted,
        found.isEmpty() ? "the end of the file" : SyntaxException.quote(found));
  }

  private static boolean isFree(List<String> rows, int column, int row) {
    return row >= 0 && column >= 0 && FREE.indexOf(rows.get(row).charAt(column)) >= 0;
  }

  private static String name(int column, int row) {
    return column + "_" + row;
  }
}
