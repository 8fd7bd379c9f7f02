package dispersion.mqtt;

import dispersion.BadInputException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import javax.net.SocketFactory;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;

/** A broker, and the sockets by which it is reached. */
public record Endpoint(String url, SocketFactory sockets) {
  private static final int KEEP_ALIVE_SECONDS = 10;
  private static final int CONNECT_SECONDS = 5;

  /** Takes {@code tcp://host:port} or {@code mqtt://host:port}. The port defaults to 1883. */
  public static Endpoint parse(String url) {
    URI uri;
    try {
      uri = new URI(url.contains("://") ? url : "tcp://" + url);
    } catch (URISyntaxException e) {
      throw malformed(url);
    }
    if (uri.getHost() == null
        || uri.getPort() > 0xFFFF
        || !List.of("tcp", "mqtt").contains(uri.getScheme())) {
      throw malformed(url);
    }
    int port = uri.getPort() < 0 ? 1883 : uri.getPort();
    return new Endpoint("tcp://" + uri.getHost() + ":" + port, new PromptSockets());
  }

  /** How every connection of ours is made. */
  public MqttConnectOptions options() {
    MqttConnectOptions options = new MqttConnectOptions();
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setSocketFactory(sockets);
    options.setCleanSession(true);
    options.setKeepAliveInterval(KEEP_ALIVE_SECONDS);
    options.setConnectionTimeout(CONNECT_SECONDS);
    options.setMaxInflight(0xFFFF);
    return options;
  }

  private static BadInputException malformed(String url) {
    return new BadInputException(
        "'%s' is not a broker's address. Write it as tcp://HOST:PORT.".formatted(url));
  }
}
