package dispersion.mqtt;

import dispersion.BadInputException;
import java.net.URI;
import java.net.URISyntaxException;
import javax.net.SocketFactory;
import javax.net.ssl.SSLSocketFactory;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.jspecify.annotations.Nullable;

/** A broker, and the sockets by which it is reached. */
public record Endpoint(String url, SocketFactory sockets) {
  private static final int PLAIN_PORT = 1883;
  private static final int TLS_PORT = 8883;
  private static final int KEEP_ALIVE_SECONDS = 10;
  private static final int CONNECT_SECONDS = 5;

  /** Takes {@code tcp://host:port}. The scheme and port may be left out. */
  public static Endpoint parse(String url) {
    return parse(url, null);
  }

  /** With credentials, takes {@code ssl://host:port}, and never falls back to plain text. */
  public static Endpoint parse(String url, @Nullable Credentials credentials) {
    boolean locked = credentials != null;
    URI uri;
    try {
      uri = new URI(url.contains("://") ? url : (locked ? "ssl://" : "tcp://") + url);
    } catch (URISyntaxException e) {
      throw malformed();
    }
    if (uri.getHost() == null
        || uri.getUserInfo() != null
        || uri.getPort() > 0xFFFF
        || !String.valueOf(uri.getScheme()).matches("tcp|mqtts?|ssl")) {
      throw malformed();
    }
    if (locked != uri.getScheme().matches("ssl|mqtts")) {
      throw new BadInputException(
          locked
              ? "With --credentials, the broker's address begins with ssl://."
              : "A broker at ssl:// needs --credentials, from 'dispersion provision'.");
    }
    String place =
        uri.getHost() + ":" + (uri.getPort() >= 0 ? uri.getPort() : locked ? TLS_PORT : PLAIN_PORT);
    return credentials == null
        ? new Endpoint("tcp://" + place, new PromptSockets())
        : new Endpoint("ssl://" + place, new PromptTlsSockets(credentials.client()));
  }

  /** How every connection of ours is made. */
  public MqttConnectOptions options() {
    MqttConnectOptions options = new MqttConnectOptions();
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setSocketFactory(sockets);
    options.setHttpsHostnameVerificationEnabled(true);
    options.setCleanSession(true);
    options.setKeepAliveInterval(KEEP_ALIVE_SECONDS);
    options.setConnectionTimeout(CONNECT_SECONDS);
    options.setMaxInflight(0xFFFF);
    return options;
  }

  boolean isLocked() {
    return sockets instanceof SSLSocketFactory;
  }

  /** It does not repeat the address, in which a user may have put a password. */
  private static BadInputException malformed() {
    return new BadInputException(
        "That is not a broker's address. Write it as tcp://HOST:PORT or ssl://HOST:PORT.");
  }
}
