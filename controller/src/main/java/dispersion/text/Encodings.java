package dispersion.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells how a file's bytes stand for text. */
public final class Encodings {
  public static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  private static final int OPENING_BYTES = 100;

  /** How a file begins, in hexadecimal, and what that says: a byte-order mark, or ASCII widened. */
  private static final List<Map.Entry<String, String>> OPENINGS =
      List.of(
          Map.entry("efbbbf", "UTF-8"),
          Map.entry("(fffe|..00)0000", "UTF-32LE"),
          Map.entry("0000(feff|00..)", "UTF-32BE"),
          Map.entry("fffe|(....)*?(0a|0d|20)00|..00..00", "UTF-16LE"),
          Map.entry("feff|(....)*?00(0a|0d|20)|00..00..", "UTF-16BE"));

  private Encodings() {}

  /** The Unicode encoding that a file's first bytes show, if they show one. */
  public static Optional<Charset> marked(byte[] bytes) {
    String head = HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, OPENING_BYTES));
    return OPENINGS.stream()
        .filter(opening -> Pattern.compile(opening.getKey()).matcher(head).lookingAt())
        .findFirst()
        .map(opening -> Charset.forName(opening.getValue()));
  }

  /** Empty if the bytes are not text in that encoding. */
  public static Optional<String> strictly(byte[] bytes, Charset charset) {
    // This needs a third of the decoder's memory, and finds most text sound.
    String lenient = new String(bytes, charset);
    if (lenient.indexOf('\uFFFD') < 0) {
      return Optional.of(lenient);
    }
    try {
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException malformed) {
      return Optional.empty();
    }
  }

  /** For a file of settings: its text in any usual encoding, with each blank a plain one. */
  public static String ofSettings(byte[] bytes) {
    String text =
        marked(bytes)
            .map(charset -> new String(bytes, charset))
            .or(() -> strictly(bytes, UTF_8))
            .orElseGet(() -> new String(bytes, WINDOWS_1252));
    return text.replaceAll("[\\p{Cf}\\x00\\x1A]", "").replaceAll("\\p{Zs}", " ");
  }
}
