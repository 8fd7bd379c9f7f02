package dispersion.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The one place where a file's bytes become text: composed Unicode, with \n for every line end. */
final class Text {
  static final int MAX_BYTES = 256 << 20;

  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final Pattern XML_ENCODING =
      Pattern.compile("\\s*+<\\?xml[^>]*?encoding\\s*=\\s*[\"']([\\w.-]+)");

  /** How a file begins, in hexadecimal, and what that says: a byte-order mark, or ASCII widened. */
  private static final List<Map.Entry<String, String>> OPENINGS =
      List.of(
          Map.entry("efbbbf", "UTF-8"),
          Map.entry("(fffe|..00)0000", "UTF-32LE"),
          Map.entry("0000(feff|00..)", "UTF-32BE"),
          Map.entry("fffe|(....)*?(0a|0d|20)00|..00..00", "UTF-16LE"),
          Map.entry("feff|(....)*?00(0a|0d|20)|00..00..", "UTF-16BE"));

  private Text() {}

  static byte[] read(Path file) throws IOException {
    if (Files.isRegularFile(file) && Files.size(file) > MAX_BYTES) {
      throw tooLarge();
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = limited(in);
      return head(bytes).startsWith("1f8b")
          ? limited(new GZIPInputStream(new ByteArrayInputStream(bytes)))
          : bytes;
    }
  }

  private static byte[] limited(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(MAX_BYTES);
    if (in.read() >= 0) {
      throw tooLarge();
    }
    return bytes;
  }

  private static BadInputException tooLarge() {
    return new BadInputException("A track file has at most %d MB.".formatted(MAX_BYTES >> 20));
  }

  static String decode(byte[] bytes, @Nullable Charset given, Consumer<String> warnings) {
    if (head(bytes).startsWith("504b0304") || head(bytes).startsWith("d0cf11e0")) {
      throw new BadInputException("This is a workbook or an archive. Save the sheet as CSV.");
    }
    Charset known = given != null ? given : marked(bytes).orElse(null);
    // Text in a code page is all but never valid UTF-8, so that is tried first.
    String text =
        known != null
            ? decodeAs(known, bytes)
            : strictly(bytes, UTF_8).orElseGet(() -> decodeAs(codePage(bytes, warnings), bytes));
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

  private static Optional<Charset> marked(byte[] bytes) {
    String head = head(bytes);
    return OPENINGS.stream()
        .filter(opening -> Pattern.compile(opening.getKey()).matcher(head).lookingAt())
        .findFirst()
        .map(opening -> Charset.forName(opening.getValue()));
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
    return strictly(bytes, charset).orElseThrow(() -> notIn(charset, bytes));
  }

  private static Optional<String> strictly(byte[] bytes, Charset charset) {
    try {
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException malformed) {
      return Optional.empty();
    }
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

  private static String head(byte[] bytes) {
    return HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 100));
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
