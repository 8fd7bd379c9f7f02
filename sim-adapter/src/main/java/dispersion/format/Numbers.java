package dispersion.format;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The kinds of number in a track file. */
final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?\\d{1,3})?");

  /** Spreadsheets and data frames may write 2 as 2.0 or 2,0. */
  private static final Pattern PORT = Pattern.compile("(\\d{1,9})([.,]0{1,2})?");

  private static final Pattern WHOLE = Pattern.compile("\\d{1,9}");

  private Numbers() {}

  static boolean isDecimal(String text) {
    return DECIMAL.matcher(text).matches();
  }

  static boolean isWhole(String text) {
    return WHOLE.matcher(text).matches();
  }

  /** Whether they are 0, 1, 2 and so on, or 1, 2, 3. */
  static boolean areCounted(List<String> texts) {
    int first = texts.get(0).equals("0") ? 0 : 1;
    return IntStream.range(0, texts.size())
        .allMatch(at -> texts.get(at).equals(Integer.toString(first + at)));
  }

  /** With a decimal point or a decimal comma. */
  static boolean isNumber(String text) {
    return isDecimal(text.replace(',', '.'));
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
