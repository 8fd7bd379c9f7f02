package dispersion.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.track.Track;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.net.URLEncoder;
import java.text.Normalizer;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Writes a track as DOT with explicit ports, which reads back as the same track. */
public final class DotWriter {
  /** A backslash that would escape a quote or a line break. DOT has no way to escape it in turn. */
  private static final Pattern LOOSE_BACKSLASH =
      Pattern.compile("(?<!\\\\)(?:\\\\\\\\)*+\\\\(?=[\"\n]|\\z)");

  private DotWriter() {}

  public static String text(Track track) {
    StringBuilder dot = new StringBuilder();
    try {
      write(track, dot);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return dot.toString();
  }

  public static void write(Track track, Appendable out) throws IOException {
    boolean encoded =
        !IntStream.range(0, track.nodeCount())
            .mapToObj(track::name)
            .allMatch(DotWriter::isQuotable);
    IntFunction<String> id =
        node ->
            '"'
                + (encoded
                    ? URLEncoder.encode(track.name(node), UTF_8)
                    : track.name(node).replace("\"", "\\\""))
                + '"';
    out.append("// Dispersion track, version 1. `node:N` is port N.\ngraph track {\n");
    if (encoded) {
      out.append("  " + DotReader.ENCODED_NAMES + "=true\n");
    }
    for (int node = 0; node < track.nodeCount(); node++) {
      String position =
          track
              .position(node)
              .map(at -> " [pos=\"%s,%s!\"]".formatted(number(at.x()), number(at.y())))
              .orElse("");
      out.append("  " + id.apply(node) + position + "\n");
    }
    for (Track.Edge edge : track.edges()) {
      out.append(
          "  "
              + id.apply(edge.from())
              + ":"
              + edge.fromPort()
              + " -- "
              + id.apply(edge.to())
              + ":"
              + edge.toPort()
              + "\n");
    }
    out.append("}\n");
  }

  /** Whether a name in quotes would come back as it is. */
  private static boolean isQuotable(String name) {
    return name.indexOf('\r') < 0
        && name.indexOf('\0') < 0
        && !LOOSE_BACKSLASH.matcher(name).find()
        && Normalizer.isNormalized(name, Normalizer.Form.NFC);
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
