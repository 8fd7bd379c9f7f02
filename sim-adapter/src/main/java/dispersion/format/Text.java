package dispersion.format;

import static dispersion.text.Encodings.WINDOWS_1252;
import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.BadInputException;
import dispersion.text.Encodings;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The one place where a file's bytes become text: composed Unicode, with \n for every line end. */
final class Text {

  private static final Pattern XML_ENCODING =
      Pattern.compile("\\s*+<\\?xml[^>]*?encoding\\s*=\\s*[\"']([\\w.-]+)");

  private Text() {}

  static String decode(byte[] bytes, @Nullable Charset given, Consumer<String> warnings) {
    OtherFormats.refuseBinary(bytes);
    Charset known = given != null ? given : Encodings.marked(bytes).orElse(null);
    // Text in a code page is all but never valid UTF-8, so that is tried first.
    String text =
        known != null
            ? decodeAs(known, bytes)
            : Encodings.strictly(bytes, UTF_8)
                .orElseGet(() -> decodeAs(codePage(bytes, warnings), bytes));
    return tidied(text);
  }

  /** Returns the same string, with no copy, if it is tidy already. */
  static String tidied(String raw) {
    String text = raw;
    int start = 0;
    int end = text.length();
    while (start < end && text.charAt(start) == '\uFEFF') {
      start++;
    }
    // Old programs end a file with Ctrl-Z, or pad it with zeros.
    while (start < end && (text.charAt(end - 1) == 0x1A || text.charAt(end - 1) == 0)) {
      end--;
    }
    text =
        text.substring(start, end)
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', '\n');
    if (text.indexOf('\0') >= 0) {
      throw new BadInputException(
          "This is not text. If it is in a wide encoding, name that with --encoding.");
    }
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  /** For an unmarked file that is not UTF-8. */
  private static Charset codePage(byte[] bytes, Consumer<String> warnings) {
    Matcher declared =
        XML_ENCODING.matcher(new String(bytes, 0, Math.min(bytes.length, 200), WINDOWS_1252));
    if (declared.lookingAt()
        && !declared.group(1).matches("(?i)utf.*|[.-].*|_.*")
        && Charset.isSupported(declared.group(1))) {
      return Charset.forName(declared.group(1));
    }
    // With both kinds of text in it, one name could be read as two.
    if (new String(bytes, UTF_8).chars().anyMatch(c -> c > Byte.MAX_VALUE && c != '\uFFFD')) {
      throw notIn(UTF_8, bytes);
    }
    warnings.accept(
        "It is not UTF-8, and is read as Windows-1252. If names look wrong, use --encoding.");
    return WINDOWS_1252;
  }

  private static String decodeAs(Charset charset, byte[] bytes) {
    return Encodings.strictly(bytes, charset).orElseThrow(() -> notIn(charset, bytes));
  }

  private static SyntaxException notIn(Charset charset, byte[] bytes) {
    long breaks =
        new String(bytes, charset)
            .chars()
            .takeWhile(c -> c != '\uFFFD')
            .filter(c -> c == '\n')
            .count();
    return new SyntaxException(
        (int) breaks + 1,
        "expected text in %s. Save the file as UTF-8, or use --encoding.".formatted(charset));
  }

  /** networkx writes the name (0, 1) without quotes, even between commas. */
  static void requireWholeTuple(String name, Row row) {
    if (name.startsWith("(") && name.matches("\\(['\\w-]++") && row.text().contains(name + ",")) {
      throw SyntaxException.expected(
          row.line(), "quotes around a name with a comma in it", SyntaxException.quote(row.text()));
    }
  }

  /** A name as people see it: trimmed, and with one kind of space. */
  static String name(String text) {
    return trim(text).replace('\u00A0', ' ').replace('\u202F', ' ');
  }

  /** Without the blanks at its ends, those that do not break or show included. */
  static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isBlank(text.charAt(start))) {
      start++;
    }
    while (start < end && isBlank(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF';
  }
}
