package dispersion.provision;

import dispersion.broker.Access;
import dispersion.link.Topics;
import dispersion.mqtt.Credentials;
import java.util.List;

/** Mosquitto's configuration and access rules for a fleet. */
final class MosquittoFiles {
  private MosquittoFiles() {}

  /** {@code folder} is where Mosquitto will find the fleet's other files. */
  static String configuration(Charter charter, String folder) {
    return """
    # Written by 'dispersion provision', which rewrites it.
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
            charter.port(), Charter.isLoopback(charter.hosts().get(0)) ? " 127.0.0.1" : "", folder);
  }

  static String rules(Charter charter, List<String> robots) {
    StringBuilder rules =
        new StringBuilder("user " + Credentials.STATION + "\ntopic readwrite dispersion/#\n");
    for (String robot : robots) {
      Access access = Access.ofRobot(new Topics(charter.fleet()), robot);
      rules.append("\nuser ").append(robot).append('\n');
      access.reads().forEach(filter -> rules.append("topic read ").append(filter).append('\n'));
      access.writes().forEach(filter -> rules.append("topic write ").append(filter).append('\n'));
    }
    return rules.toString();
  }
}
