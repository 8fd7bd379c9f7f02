package dispersion.format;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Which columns of a table hold an edge's ends and its ports; −1 for a port that has none. */
record Columns(int from, int to, int fromPort, int toPort) {
  static final Columns FIRST_TWO = new Columns(0, 1, -1, -1);

  /** A header is looked for among this many rows. */
  static final int MOST_TITLE_ROWS = 20;

  private static final String FROM = "source|src|from|start|origin|tail|von|quelle|origen";
  private static final String TO = "target|tgt|dst|dest|destination|to|end|head|nach|ziel|destino";
  private static final Pattern FROM_NODE = node(FROM + "|u", "1|a");
  private static final Pattern TO_NODE = node(TO + "|v", "2|b");
  private static final Pattern FROM_PORT = port(FROM + "|u|out|exit|(node)?(1|a)");
  private static final Pattern TO_PORT = port(TO + "|v|in|entry|(node)?(2|b)");

  private static Pattern node(String end, String ordinal) {
    String noun = "(node|vertex|station|junction)";
    return Pattern.compile(
        "%s?(%s)%s?(id|name)?|(%s|id)(%s)".formatted(noun, end, noun, noun, ordinal));
  }

  private static Pattern port(String end) {
    return Pattern.compile("(%s)(node)?port|port(%s)".formatted(end, end));
  }

  /** The columns of a row that names both ends in words that headers use. */
  static Optional<Columns> known(List<String> header) {
    int from = find(header, FROM_NODE);
    int to = from < 0 ? -1 : find(header, TO_NODE);
    return to < 0 ? Optional.empty() : Optional.of(withPorts(header, from, to));
  }

  static Columns withPorts(List<String> header, int from, int to) {
    return new Columns(from, to, find(header, FROM_PORT), find(header, TO_PORT));
  }

  /** Whether a cell of a header names one end of an edge. */
  static boolean namesAnEnd(String cell) {
    return FROM_NODE.matcher(plain(cell)).matches() || TO_NODE.matcher(plain(cell)).matches();
  }

  Columns oneFurther() {
    return new Columns(
        from + 1, to + 1, fromPort < 0 ? -1 : fromPort + 1, toPort < 0 ? -1 : toPort + 1);
  }

  boolean hasPorts() {
    return fromPort >= 0 || toPort >= 0;
  }

  private static int find(List<String> header, Pattern wanted) {
    return IntStream.range(0, header.size())
        .filter(column -> wanted.matcher(plain(header.get(column))).matches())
        .findFirst()
        .orElse(-1);
  }

  static String plain(String cell) {
    return cell.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]", "");
  }
}
