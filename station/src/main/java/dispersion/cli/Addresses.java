package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the {@code [HOST:]PORT} at which a server is to listen. */
final class Addresses {
  static final String LOOPBACK = "127.0.0.1";

  private static final Pattern ADDRESS = Pattern.compile("(?:(.+):)?(\\d{1,5})");

  private Addresses() {}

  static InetSocketAddress parse(String option, String value, String usualHost) {
    Matcher parts = ADDRESS.matcher(value);
    if (!parts.matches() || Integer.parseInt(parts.group(2)) > 0xFFFF) {
      throw new BadInputException(option + " takes a port up to 65535, or HOST:PORT.");
    }
    return new InetSocketAddress(
        requireNonNullElse(parts.group(1), usualHost), Integer.parseInt(parts.group(2)));
  }
}
