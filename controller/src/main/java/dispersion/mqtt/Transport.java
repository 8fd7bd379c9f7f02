package dispersion.mqtt;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.security.Security;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** The bytes to and from a broker: TCP, then TLS and a WebSocket if its address asks for them. */
final class Transport implements AutoCloseable {
  /**
   * How long the broker may stay silent at any step of connecting. It bounds each wait and not the
   * whole, so the time that a slow machine spends on its own side of a handshake does not count.
   */
  static final int SILENCE_MILLIS = 6_000;

  static {
    // Java would remember for 10 s that a name was unknown, however soon the network is back.
    Security.setProperty("networkaddress.cache.negative.ttl", "1");
  }

  record Streams(InputStream in, OutputStream out) {}

  private final Endpoint endpoint;
  private @Nullable Socket socket;
  private boolean closed;

  Transport(Endpoint endpoint) {
    this.endpoint = endpoint;
  }

  /** Connects, and reports each stage as it begins. */
  Streams open(Consumer<ConnectionStage> stages) throws IOException {
    Socket tcp = newSocket();
    tcp.setTcpNoDelay(true);
    tcp.setSoTimeout(SILENCE_MILLIS);
    tcp.connect(new InetSocketAddress(endpoint.host(), endpoint.uri().getPort()), SILENCE_MILLIS);
    Socket top = tcp;
    if (endpoint.scheme().hasTls()) {
      stages.accept(ConnectionStage.TLS);
      top = secure(tcp);
    }
    Streams streams =
        new Streams(new BufferedInputStream(top.getInputStream()), top.getOutputStream());
    if (endpoint.scheme().hasWebSocket()) {
      stages.accept(ConnectionStage.WEBSOCKET);
      streams = WebSocket.open(endpoint.uri(), streams);
    }
    top.setSoTimeout(0);
    return streams;
  }

  private synchronized Socket newSocket() throws IOException {
    if (closed) {
      throw new SocketException("Socket closed");
    }
    socket = endpoint.scheme().hasTls() ? new SocketUnderTls() : endpoint.sockets().createSocket();
    return socket;
  }

  private SSLSocket secure(Socket tcp) throws IOException {
    String host = endpoint.host().replaceFirst("\\.$", "");
    SSLSocketFactory factory = (SSLSocketFactory) endpoint.sockets();
    SSLSocket tls = (SSLSocket) factory.createSocket(tcp, host, tcp.getPort(), true);
    SSLParameters parameters = tls.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    // Java by itself names only hosts with a dot. An IP address must not be named.
    if (!host.matches("[\\d.]+|.*:.*")) {
      parameters.setServerNames(List.of(new SNIHostName(host)));
    }
    tls.setSSLParameters(parameters);
    tls.startHandshake();
    return tls;
  }

  /**
   * Ends every read and write at once, from any thread. It closes TCP and not TLS, whose close
   * would wait behind a blocked write.
   */
  @Override
  public synchronized void close() {
    closed = true;
    try {
      if (socket != null) {
        socket.close();
      }
    } catch (IOException alreadyBroken) {
      // The descriptor is released all the same.
    }
  }

  /**
   * Leaves it to the next read to find that the connection is broken. A broker that refuses a
   * certificate says why and hangs up, and TLS would discard that alert if a write failed first.
   */
  private static final class SocketUnderTls extends Socket {
    @Override
    public OutputStream getOutputStream() throws IOException {
      OutputStream out = super.getOutputStream();
      return new OutputStream() {
        @Override
        public void write(int value) throws IOException {
          write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
          try {
            out.write(bytes, offset, length);
          } catch (SocketException broken) {
            // The reader reports it, after what the broker said last.
          }
        }
      };
    }
  }
}
