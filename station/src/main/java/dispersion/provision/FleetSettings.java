package dispersion.provision;

import dispersion.BadInputException;
import dispersion.link.Topics;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The settings of a provisioned fleet.
 *
 * @param hosts the broker's names; robots use the first
 */
public record FleetSettings(String fleet, List<String> hosts, int port) {

  private static final Pattern HOST =
      Pattern.compile("[A-Za-z0-9]([A-Za-z0-9.-]{0,251}[A-Za-z0-9])?");
  private static final Pattern TEXT =
      Pattern.compile("version = 1\\Rfleet = (\\S+)\\Rhosts = (\\S+)\\Rport = (\\d{1,5})\\R");

  static final FleetSettings USUAL = new FleetSettings("default", List.of("127.0.0.1"), 8883);

  public FleetSettings {
    Topics.requireName("fleet", fleet);
    for (String host : hosts) {
      if (!HOST.matcher(host).matches()) {
        throw new BadInputException(
            "'%s' is neither a host name nor an IPv4 address.".formatted(host));
      }
    }
    if (port < 1 || port > 0xFFFF) {
      throw new BadInputException("--port takes 1 to 65535.");
    }
  }

  static FleetSettings parse(String text) {
    Matcher parts = TEXT.matcher(text);
    if (!parts.matches()) {
      throw new BadInputException(
          "authority/fleet.conf is damaged, or is not of version 1, which this release reads.");
    }
    return new FleetSettings(
        parts.group(1), List.of(parts.group(2).split(",", -1)), Integer.parseInt(parts.group(3)));
  }

  /** Whether a broker of that name is for this machine alone. */
  public static boolean isLoopback(String host) {
    return host.matches("localhost|127\\.[\\d.]+");
  }

  public String broker() {
    return "ssl://" + hosts.get(0) + ":" + port;
  }

  String text() {
    return "version = 1\nfleet = %s\nhosts = %s\nport = %d\n"
        .formatted(fleet, String.join(",", hosts), port);
  }
}
