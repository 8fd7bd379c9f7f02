package dispersion.format;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The two kinds of number in a track file. */
final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?\\d{1,3})?");

  /** Spreadsheets and data frames may write 2 as 2.0 or 2,0. */
  private static final Pattern PORT = Pattern.compile("(\\d{1,9})([.,]0{1,2})?");

  private Numbers() {}

  static boolean isDecimal(String text) {
    return DECIMAL.matcher(text).matches();
  }

  static int port(String text, int line) {
    Matcher port = PORT.matcher(text.strip());
    if (!port.matches()) {
      throw SyntaxException.expected(line, "a port number from 0 up", SyntaxException.quote(text));
    }
    return Integer.parseInt(port.group(1));
  }

  static double coordinate(String text, int line) {
    double value = isDecimal(text.strip()) ? Double.parseDouble(text) : Double.NaN;
    if (!Double.isFinite(value)) {
      throw SyntaxException.expected(line, "a coordinate", SyntaxException.quote(text));
    }
    return value;
  }
}
