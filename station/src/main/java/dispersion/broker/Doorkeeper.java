package dispersion.broker;

import dispersion.link.Topics;
import dispersion.mqtt.Credentials;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Set;
import javax.security.auth.Subject;
import org.apache.activemq.artemis.core.security.CheckType;
import org.apache.activemq.artemis.core.security.Role;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;
import org.apache.activemq.artemis.spi.core.security.ActiveMQSecurityManager5;
import org.apache.activemq.artemis.spi.core.security.jaas.UserPrincipal;
import org.apache.activemq.artemis.utils.CertificateUtil;
import org.jspecify.annotations.Nullable;

/**
 * Applies {@link Access} in the embedded broker. A client is whom its certificate names, and
 * nothing else.
 */
final class Doorkeeper implements ActiveMQSecurityManager5 {
  private final Credentials station;
  private final Topics topics;

  Doorkeeper(Credentials station) {
    this.station = station;
    topics = new Topics(station.fleet());
  }

  /** TLS has already checked that the certificate is the authority's. */
  @Override
  public @Nullable Subject authenticate(
      String user, String password, RemotingConnection connection, String domain) {
    X509Certificate[] chain = CertificateUtil.getCertsFromConnection(connection);
    if (chain == null || chain.length == 0 || station.isRevoked(chain[0])) {
      return null;
    }
    return new Subject(
        true, Set.of(new UserPrincipal(Credentials.nameIn(chain[0]))), Set.of(), Set.of());
  }

  @Override
  public boolean authorize(Subject subject, Set<Role> roles, CheckType check, String address) {
    String name = subject.getPrincipals().iterator().next().getName();
    if (name.equals(Credentials.STATION)) {
      return true;
    }
    Access access = Access.ofRobot(topics, name);
    return switch (check) {
      case SEND -> covers(access.writes(), address);
      case CONSUME,
          CREATE_NON_DURABLE_QUEUE,
          DELETE_NON_DURABLE_QUEUE,
          CREATE_DURABLE_QUEUE,
          DELETE_DURABLE_QUEUE ->
          covers(access.reads(), address.replaceFirst("::.*", ""));
      case CREATE_ADDRESS -> covers(access.writes(), address) || covers(access.reads(), address);
      default -> false;
    };
  }

  /** Artemis writes a topic with dots between its levels. A filter's "+" stands for one token. */
  private static boolean covers(List<String> filters, String address) {
    return filters.stream()
        .anyMatch(
            filter -> address.matches(filter.replace("/", "\\.").replace("+", "\\p{XDigit}{8}")));
  }

  @Override
  public boolean validateUser(String user, String password) {
    return false;
  }

  @Override
  public boolean validateUserAndRole(
      String user, String password, Set<Role> roles, CheckType check) {
    return false;
  }
}
