package dispersion.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.track.Track;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Writes a track as DOT with explicit ports, which reads back as the same track. */
public final class DotWriter {
  /** A backslash that would escape a quote or a line break. DOT has no way to escape it in turn. */
  private static final Pattern LOOSE_BACKSLASH =
      Pattern.compile("(?<!\\\\)(?:\\\\\\\\)*+\\\\(?=[\"\n]|\\z)");

  private DotWriter() {}

  public static void write(Track track, Appendable out) throws IOException {
    out.append("graph track {\n");
    for (int node = 0; node < track.nodeCount(); node++) {
      out.append("  ").append(id(track, node));
      List<String> attributes = new ArrayList<>();
      track
          .position(node)
          .ifPresent(
              at -> attributes.add("pos=\"%s,%s!\"".formatted(number(at.x()), number(at.y()))));
      if (!isQuotable(track.name(node))) {
        attributes.add(DotReader.ENCODED_NAME + "=true");
      }
      out.append(attributes.isEmpty() ? "\n" : " [" + String.join(", ", attributes) + "]\n");
    }
    for (Track.Edge edge : track.edges()) {
      out.append(
          "  "
              + id(track, edge.from())
              + ":"
              + edge.fromPort()
              + " -- "
              + id(track, edge.to())
              + ":"
              + edge.toPort()
              + "\n");
    }
    out.append("}\n");
  }

  /** The few names that DOT cannot quote are percent-encoded, and marked as such. */
  private static String id(Track track, int node) {
    String name = track.name(node);
    return '"'
        + (isQuotable(name) ? name.replace("\"", "\\\"") : URLEncoder.encode(name, UTF_8))
        + '"';
  }

  private static boolean isQuotable(String name) {
    return name.indexOf('\r') < 0
        && name.indexOf('\0') < 0
        && !LOOSE_BACKSLASH.matcher(name).find();
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
