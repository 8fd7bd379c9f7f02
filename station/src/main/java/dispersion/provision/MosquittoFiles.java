package dispersion.provision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dispersion.broker.Access;
import dispersion.link.Topics;
import dispersion.mqtt.Credentials;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** The configuration, access rules and systemd unit of a fleet's own Mosquitto. */
final class MosquittoFiles {
  /** A template. Its instances are named after their fleets. */
  static final String UNIT = "dispersion-mosquitto@.service";

  private MosquittoFiles() {}

  static String unit() throws IOException {
    return resource(UNIT);
  }

  static String installer(FleetSettings fleetSettings) throws IOException {
    return resource("install.sh").replace("@FLEET@", fleetSettings.fleet());
  }

  /** For the folder that the installer fills and the unit reads. */
  static String serviceConfiguration(FleetSettings fleetSettings) {
    return configuration(fleetSettings, "/etc/dispersion-mosquitto/" + fleetSettings.fleet());
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(MosquittoFiles.class.getResourceAsStream(name))) {
      // A checkout on Windows may have changed the line ends.
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    }
  }

  /** {@code folder} is where Mosquitto will find the fleet's other files. */
  static String configuration(FleetSettings fleetSettings, String folder) {
    return """
    # Written by 'dispersion provision', which rewrites it.
    # It is a whole configuration. Never include it in another: all listeners would share its
    # rules, and a client of any of them could call itself the station.
    listener %d%s
    cafile %s/authority.pem
    crlfile %3$s/revoked.pem
    certfile %3$s/broker.pem
    keyfile %3$s/broker.pem
    tls_version tlsv1.2
    require_certificate true
    use_identity_as_username true
    allow_anonymous false
    acl_file %3$s/acl
    retain_available false
    max_packet_size 16384
    # Without this, each subround takes 44 ms.
    set_tcp_nodelay true
    """
        .formatted(
            fleetSettings.port(),
            FleetSettings.isLoopback(fleetSettings.hosts().get(0)) ? " 127.0.0.1" : "",
            folder);
  }

  static String rules(FleetSettings fleetSettings, List<String> robots) {
    StringBuilder rules =
        new StringBuilder("user " + Credentials.STATION + "\ntopic readwrite dispersion/#\n");
    for (String robot : robots) {
      Access access = Access.ofRobot(new Topics(fleetSettings.fleet()), robot);
      rules.append("\nuser ").append(robot).append('\n');
      access.reads().forEach(filter -> rules.append("topic read ").append(filter).append('\n'));
      access.writes().forEach(filter -> rules.append("topic write ").append(filter).append('\n'));
    }
    return rules.toString();
  }
}
