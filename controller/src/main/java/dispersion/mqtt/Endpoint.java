package dispersion.mqtt;

import dispersion.BadInputException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import javax.net.SocketFactory;

/** A broker, and the sockets by which it is reached. */
public record Endpoint(String url, SocketFactory sockets) {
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

  private static BadInputException malformed(String url) {
    return new BadInputException(
        "'%s' is not a broker's address. Write it as tcp://HOST:PORT.".formatted(url));
  }
}
