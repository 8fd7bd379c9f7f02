package dispersion.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.driver.Driver;
import dispersion.driver.Position;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text of the protocol's lines. */
final class Lines {
  static final int VERSION = 1;

  /** Without the line's end. */
  static final int MAX_BYTES = 255;

  /** Orders count from 1 to this, and then from 1 again. A robot that has had none says 0. */
  static final int LAST_ORDER = 255;

  /** For this long after a RUN the robot may drive. */
  static final int RUN_MILLIS = 500;

  static final String HELLO = "HELLO " + VERSION;
  static final String WHERE = "WHERE";
  static final String RUN = "RUN";
  static final String HOLD = "HOLD";
  static final String COIN = "COIN";

  private static final int CRC_POLYNOMIAL = 0x07;
  private static final int QUOTED_CHARS = 60;
  private static final int CHECKSUM_CHARS = 3;

  /** Each word's form, as the manual has it, and the pattern of what follows the word. */
  private enum Form {
    BOOT("BOOT", ""),
    HELLO("HELLO version [COIN]", " +(\\d{1,4})((?: +\\w+)*+)"),
    AT("AT order degree entry-port name", " +(\\d{1,3}) +(\\d{1,6}) +(-|\\d{1,6}) +(.+)"),
    MOVING("MOVING order percent", " +(\\d{1,3}) +(\\d\\d?|100)"),
    FAULT("FAULT text", " +(.+)"),
    BATTERY("BATTERY millivolts [LOW]", " +(\\d{1,6})( +LOW)?"),
    COIN("COIN H|T", " +([HT])");

    final String usage;
    final Pattern pattern;

    Form(String usage, String rest) {
      this.usage = usage;
      pattern = Pattern.compile(name() + rest, Pattern.DOTALL);
    }
  }

  private Lines() {}

  static String go(int order, int port) {
    return "GO " + order + " " + port;
  }

  static int orderAfter(int order) {
    return order % LAST_ORDER + 1;
  }

  static String withChecksum(String line) {
    byte[] bytes = line.getBytes(UTF_8);
    return line + checksum(bytes, bytes.length);
  }

  /** A star, and the CRC-8 of those bytes. */
  private static String checksum(byte[] bytes, int length) {
    int crc = 0;
    for (int at = 0; at < length; at++) {
      crc ^= Byte.toUnsignedInt(bytes[at]);
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        crc = (crc << 1 ^ (crc >= 0x80 ? CRC_POLYNOMIAL : 0)) & 0xFF;
      }
    }
    return "*%02X".formatted(crc);
  }

  /** Takes any bytes at all, without their line's end. */
  static Reply parse(byte[] bytes, boolean checksummed) {
    String line = new String(bytes, UTF_8);
    if (line.startsWith("#")) {
      return new Reply.Comment(line.substring(1).strip());
    }
    if (checksummed) {
      String right = checksum(bytes, Math.max(0, bytes.length - CHECKSUM_CHARS));
      int start = line.length() - CHECKSUM_CHARS;
      if (!line.regionMatches(true, start, right, 0, CHECKSUM_CHARS)) {
        return malformed(
            line,
            start >= 0 && line.charAt(start) == '*'
                ? "should have the checksum " + right
                : "has no checksum");
      }
      line = line.substring(0, start);
    }
    return parse(line.strip());
  }

  private static Reply parse(String line) {
    for (Form form : Form.values()) {
      Matcher fields = form.pattern.matcher(line);
      if (fields.matches()) {
        try {
          return reply(form, fields);
        } catch (IllegalArgumentException e) {
          return malformed(line, "breaks the rule that " + e.getMessage());
        }
      }
      if ((line + " ").startsWith(form.name() + " ")) {
        return malformed(line, "does not have the form '%s'".formatted(form.usage));
      }
    }
    return malformed(line, "is no line of the protocol");
  }

  private static Reply reply(Form form, Matcher fields) {
    return switch (form) {
      case BOOT -> new Reply.Boot();
      // Other words are left for later versions.
      case HELLO -> new Reply.Hello(number(fields, 1), (fields.group(2) + " ").contains(" COIN "));
      case AT -> {
        OptionalInt entry =
            fields.group(3).equals("-") ? OptionalInt.empty() : OptionalInt.of(number(fields, 3));
        yield new Reply.At(order(fields), new Position(fields.group(4), number(fields, 2), entry));
      }
      case MOVING -> new Reply.Moving(order(fields), number(fields, 2));
      case FAULT -> new Reply.Fault(fields.group(1));
      case BATTERY ->
          new Reply.Battery(new Driver.Battery(number(fields, 1), fields.group(2) != null));
      case COIN -> new Reply.Coin(fields.group(1).equals("H"));
    };
  }

  private static int order(Matcher fields) {
    if (number(fields, 1) > LAST_ORDER) {
      throw new IllegalArgumentException("an order's number is at most " + LAST_ORDER);
    }
    return number(fields, 1);
  }

  private static int number(Matcher fields, int group) {
    return Integer.parseInt(fields.group(group));
  }

  static Reply.Malformed malformed(String line, String problem) {
    String shown = line.length() > QUOTED_CHARS ? line.substring(0, QUOTED_CHARS) + "…" : line;
    return new Reply.Malformed("'%s' %s".formatted(shown.replaceAll("\\p{Cc}", "?"), problem));
  }
}
