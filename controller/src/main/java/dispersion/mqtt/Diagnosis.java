package dispersion.mqtt;

import java.io.EOFException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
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
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.jspecify.annotations.Nullable;

/** Says in words why a broker cannot be reached, and what to check. */
final class Diagnosis {
  private static final String REFUSED_CREDENTIALS =
      "it does not accept these credentials. They may be revoked or of another fleet, or the date"
          + " on the broker's machine may be wrong.";

  private Diagnosis() {}

  static String of(Endpoint broker, Throwable failure) {
    List<Throwable> causes =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).toList();
    // The deepest cause is the most exact.
    for (int depth = causes.size() - 1; depth >= 0; depth--) {
      String why = explain(broker, causes.get(depth));
      if (why != null) {
        return "The broker at %s cannot be reached: %s".formatted(broker.url(), why);
      }
    }
    return "The broker at %s cannot be reached: %s."
        .formatted(broker.url(), causes.get(causes.size() - 1));
  }

  private static @Nullable String explain(Endpoint broker, Throwable cause) {
    if (cause instanceof UnknownHostException) {
      return "its host name is unknown. Check the address.";
    }
    if (cause instanceof ConnectException) {
      return "the connection was refused. Check the address, and that the broker is running.";
    }
    if (cause instanceof SocketTimeoutException || cause instanceof NoRouteToHostException) {
      return "it does not answer. Check the address and the network.";
    }
    boolean refused = cause instanceof MqttException mqtt && isRefusal(mqtt.getReasonCode());
    if (broker.isLocked()) {
      // In TLS 1.3 a client is turned away after its handshake, and may see only the line go dead.
      return refused || cause instanceof EOFException || cause instanceof SocketException
          ? REFUSED_CREDENTIALS
          : explainTls(cause);
    }
    if (refused) {
      return "it does not let this client in. Check the broker's access rules.";
    }
    return cause instanceof EOFException || cause instanceof SocketException
        ? "it closed the connection. Check that an MQTT broker is at that port, and whether it"
            + " needs --credentials."
        : null;
  }

  private static @Nullable String explainTls(Throwable cause) {
    String message = String.valueOf(cause.getMessage());
    if (cause instanceof CertificateNotYetValidException
        || cause instanceof CertificateExpiredException) {
      return "its certificate is not valid on this machine's date, %s (%s). A Pi has no battery clock: set the date, or let it reach a time server."
          .formatted(LocalDate.now(ZoneOffset.UTC), message);
    }
    if (cause instanceof CertificateException
        && message.matches("No (subject alternative|name matching).*")) {
      return "its certificate is for another host name. Use a name that was given to 'provision"
          + " --host', or add this one.";
    }
    if (cause instanceof CertPathBuilderException || cause instanceof CertPathValidatorException) {
      return "its certificate is not from the authority of these credentials. They belong to"
          + " another fleet.";
    }
    if (cause instanceof SSLException) {
      return message.contains("fatal alert")
          ? REFUSED_CREDENTIALS
          : "TLS fails (%s). Check that the broker at that port is the provisioned one."
              .formatted(message);
    }
    return null;
  }

  private static boolean isRefusal(int reason) {
    return reason == MqttException.REASON_CODE_NOT_AUTHORIZED
        || reason == MqttException.REASON_CODE_FAILED_AUTHENTICATION;
  }
}
