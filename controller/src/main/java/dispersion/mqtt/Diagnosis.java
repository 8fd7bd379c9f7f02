package dispersion.mqtt;

import java.io.EOFException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.Objects;
import org.eclipse.paho.client.mqttv3.MqttException;

/** Turns a failure to connect into a cause and a remedy. */
final class Diagnosis {
  private Diagnosis() {}

  static String of(Endpoint endpoint, Throwable failure) {
    return "Cannot reach the broker at %s: %s".formatted(endpoint.url(), explain(failure));
  }

  private static String explain(Throwable failure) {
    Throwable last = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      last = cause;
      if (cause instanceof UnknownHostException) {
        return "its host name is unknown. Check the address.";
      }
      if (cause instanceof ConnectException) {
        return "the connection was refused. Check the address, and that the broker is running.";
      }
      if (cause instanceof SocketTimeoutException || cause instanceof NoRouteToHostException) {
        return "it does not answer. Check the address and the network.";
      }
      if (cause instanceof MqttException refusal && isRefusal(refusal.getReasonCode())) {
        return "it does not let this client in. Check the broker's access rules.";
      }
      if (cause instanceof EOFException) {
        return "it closed the connection. Check that an MQTT broker is at that port.";
      }
    }
    return Objects.toString(last.getMessage(), last.toString()) + ".";
  }

  private static boolean isRefusal(int reason) {
    return reason == MqttException.REASON_CODE_NOT_AUTHORIZED
        || reason == MqttException.REASON_CODE_FAILED_AUTHENTICATION;
  }
}
