package dispersion.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A page from the jar, with {@code {{name}}} where a part goes. */
public final class Template {
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

  private Template() {}

  /** The text of a resource that the jar is known to hold. */
  public static String resource(Class<?> owner, String name) {
    try (InputStream in = requireNonNull(owner.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Fills in one pass, so that braces in a part are never taken for a slot. */
  public static String fill(String template, Map<String, ?> parts) {
    return SLOT.matcher(template)
        .replaceAll(
            slot ->
                Matcher.quoteReplacement(
                    requireNonNull(parts.get(slot.group(1)), slot.group()).toString()));
  }
}
