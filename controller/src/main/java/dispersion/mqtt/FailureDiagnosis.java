package dispersion.mqtt;

import static java.util.Objects.requireNonNullElse;

import java.io.EOFException;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.eclipse.paho.client.mqttv3.MqttException;

/**
 * Why a connection failed, and what to check. Only the broker's own word or a check of its
 * certificate makes a refusal: a broker that is starting or stopping hangs up too.
 */
final class FailureDiagnosis {
  private static final String REFUSED_CREDENTIALS =
      "it does not accept these credentials. They may be revoked or of another fleet, or the date"
          + " on the broker's machine may be wrong.";

  /** The TLS alerts by which a server turns down a client's certificate, or the lack of one. */
  private static final Pattern CERTIFICATE_ALERT =
      Pattern.compile("fatal alert: (\\w*certificate\\w*|unknown_ca|access_denied|decrypt_error)");

  private static final Pattern WRONG_HOST =
      Pattern.compile("No (subject alternative|name matching)");

  private final Endpoint broker;
  private final ConnectionStage stage;
  private final Throwable failure;

  /** The failure, its cause, and so on. */
  private final List<Throwable> causes;

  FailureDiagnosis(Endpoint broker, ConnectionStage stage, Throwable failure) {
    this.broker = broker;
    this.stage = stage;
    this.failure = failure;
    causes = Stream.iterate(failure, Objects::nonNull, Throwable::getCause).toList();
  }

  Throwable cause() {
    return failure;
  }

  /** Whether waiting will not cure it. */
  boolean isRefusal() {
    return refusal().isPresent();
  }

  boolean isSilence() {
    return has(SocketTimeoutException.class);
  }

  String words() {
    if (stage == ConnectionStage.ESTABLISHED) {
      return "The connection to the broker at %s was lost: %s".formatted(broker.url(), loss());
    }
    return "The broker at %s cannot be reached: %s"
        .formatted(broker.url(), refusal().orElseGet(this::obstacle));
  }

  private String loss() {
    if (isSilence()) {
      return "it stopped answering.";
    }
    boolean closed =
        isHangUp()
            || has(SSLException.class)
            || hasReason(MqttException.REASON_CODE_CLIENT_NOT_CONNECTED)
            || hasReason(MqttException.REASON_CODE_CLIENT_DISCONNECTING);
    if (closed) {
      return "the broker stopped or closed it, or the network broke.";
    }
    return hasReason(MqttException.REASON_CODE_NO_MESSAGE_IDS_AVAILABLE)
            || hasReason(MqttException.REASON_CODE_MAX_INFLIGHT)
        ? "it fell too far behind."
        : "it sent what this client cannot read (%s).".formatted(detail());
  }

  private Optional<String> refusal() {
    // A Pi's date comes right by itself, once it reaches a time server.
    if (stage == ConnectionStage.ESTABLISHED || isWrongDate()) {
      return Optional.empty();
    }
    if (hasReason(MqttException.REASON_CODE_NOT_AUTHORIZED)
        || hasReason(MqttException.REASON_CODE_FAILED_AUTHENTICATION)) {
      return Optional.of(refusedLogin());
    }
    if (hasReason(MqttException.REASON_CODE_INVALID_PROTOCOL_VERSION)) {
      return Optional.of("it does not speak MQTT 3.1.1. Allow that version on the broker.");
    }
    if (hasReason(MqttException.REASON_CODE_INVALID_CLIENT_ID)) {
      return Optional.of(
          "it does not accept this client's id, which is its name and 9 more characters. Try a"
              + " shorter name, and check the broker's rules for ids.");
    }
    if (says(SSLException.class, CERTIFICATE_ALERT)) {
      return Optional.of(
          broker.hasCredentials()
              ? REFUSED_CREDENTIALS
              : "it wants a certificate from this client. Give --credentials.");
    }
    if (says(CertificateException.class, WRONG_HOST)) {
      return Optional.of(wrongHost());
    }
    if (has(CertPathBuilderException.class) || has(CertPathValidatorException.class)) {
      return Optional.of(unknownAuthority());
    }
    return Optional.empty();
  }

  private String refusedLogin() {
    if (!broker.user().isEmpty()) {
      return "it does not accept the password of the user '%s'. Check the user name and the password%s."
          .formatted(
              broker.user(),
              broker.hasCredentials() ? ", and that the credentials are not revoked" : "");
    }
    return broker.hasCredentials()
        ? REFUSED_CREDENTIALS
        : "it does not let this client in. If it wants a password, give --user. Otherwise check"
            + " the broker's access rules.";
  }

  private String wrongHost() {
    return "its certificate is for another host name. "
        + (broker.hasCredentials()
            ? "Use a name that was given to 'provision --host', or add this one."
            : "Use the name that the certificate was issued for.");
  }

  private String unknownAuthority() {
    return switch (broker.trust()) {
      case CREDENTIALS ->
          "its certificate is not from the authority of these credentials. They belong to another"
              + " fleet.";
      case CA_FILE ->
          "its certificate is not from an authority in %s. Give the broker's own with --ca-file."
              .formatted(broker.caFile());
      case SYSTEM ->
          "its certificate is from an authority that this system does not know. Give that"
              + " authority's certificate with --ca-file, or --credentials for a provisioned"
              + " fleet.";
    };
  }

  /** What may pass by itself. */
  private String obstacle() {
    if (stage == ConnectionStage.TCP) {
      return unreachable();
    }
    if (isWrongDate()) {
      return "its certificate is not valid on this machine's date, %s (%s). A Pi has no battery clock: set the date, or let it reach a time server."
          .formatted(LocalDate.now(ZoneOffset.UTC), detail());
    }
    if (failure instanceof WebSocket.DeclinedException declined) {
      return "it answers HTTP %d in place of a WebSocket. %s"
          .formatted(
              declined.status,
              declined.status >= HttpURLConnection.HTTP_INTERNAL_ERROR
                  ? "The broker behind that web server may be down."
                  : "Check the path, which is often /mqtt, and that the port is the broker's.");
    }
    if (hasReason(MqttException.REASON_CODE_BROKER_UNAVAILABLE)) {
      return "it says that it is unavailable. It may be starting, stopping or full.";
    }
    if (isSilence()) {
      return "it does not answer, though its port is open. It may be stalled. " + schemeAdvice();
    }
    if (isHangUp()) {
      return "it closed the connection. It may be starting or stopping. " + schemeAdvice();
    }
    if (has(SSLException.class)) {
      return "TLS fails (%s). %s".formatted(detail(), schemeAdvice());
    }
    return "what answers there is not %s. %s"
        .formatted(stage == ConnectionStage.WEBSOCKET ? "a WebSocket" : "MQTT", schemeAdvice());
  }

  private String unreachable() {
    if (has(UnknownHostException.class)) {
      return "its host name is unknown. Check the address.";
    }
    if (has(ConnectException.class)) {
      return "the connection was refused. Check the address, and that the broker is running.";
    }
    return "it does not answer%s. Check the address and the network."
        .formatted(isSilence() ? "" : " (" + detail() + ")");
  }

  /** Names the schemes that would explain a failure at this stage. */
  private String schemeAdvice() {
    String others =
        switch (broker.scheme()) {
          case TCP -> "ws:// (a WebSocket) or ssl:// (TLS, perhaps with --credentials)";
          case SSL -> stage == ConnectionStage.TLS ? "tcp:// (no TLS)" : "wss:// (a WebSocket)";
          case WS -> "tcp:// (no WebSocket) or wss:// (TLS)";
          case WSS -> stage == ConnectionStage.TLS ? "ws:// (no TLS)" : "ssl:// (no WebSocket)";
        };
    return "Check that the port is for %s. It may need %s."
        .formatted(broker.scheme().prefix(), others);
  }

  private boolean isWrongDate() {
    return has(CertificateNotYetValidException.class) || has(CertificateExpiredException.class);
  }

  private boolean isHangUp() {
    return has(EOFException.class) || has(SocketException.class);
  }

  private boolean has(Class<? extends Throwable> kind) {
    return causes.stream().anyMatch(kind::isInstance);
  }

  private boolean says(Class<? extends Throwable> kind, Pattern words) {
    return causes.stream()
        .filter(kind::isInstance)
        .anyMatch(cause -> words.matcher(String.valueOf(cause.getMessage())).find());
  }

  private boolean hasReason(int reason) {
    return causes.stream()
        .anyMatch(cause -> cause instanceof MqttException mqtt && mqtt.getReasonCode() == reason);
  }

  /** The deepest cause is the most exact. */
  private String detail() {
    return requireNonNullElse(causes.get(causes.size() - 1).getMessage(), "no reason given");
  }
}
