package dispersion.mqtt;

import dispersion.BadInputException;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.net.SocketFactory;
import javax.net.ssl.SSLContext;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.jspecify.annotations.Nullable;

/** A broker, the way to it, and as whom a client comes. */
public final class Endpoint {
  /** Whose word is taken for the broker's certificate. */
  enum Trust {
    /** The sockets bring an authority and an identity of their own, as a bundle does. */
    CREDENTIALS,
    CA_FILE,
    SYSTEM
  }

  private static final int KEEP_ALIVE_SECONDS = 10;
  private static final int CONNECT_SECONDS = 5;
  private static final String USUAL_PATH = "/mqtt";

  /** Java would keep 20,480, and a broker issues new ones on every connection. */
  private static final int TLS_SESSIONS = 16;

  /** Held, because a logger that nothing refers to is collected, and forgets its level. */
  private static final Logger PAHO_LOG = Logger.getLogger("org.eclipse.paho");

  static {
    PAHO_LOG.setLevel(Level.OFF);
  }

  private final URI uri;
  private final SocketFactory sockets;
  private final Trust trust;
  private final String caFile;
  private final @Nullable Login login;

  /** Takes a whole address, as {@link #url} gives it. With TLS, the sockets must be TLS's. */
  public Endpoint(String url, SocketFactory sockets) {
    this(URI.create(url), sockets, Trust.CREDENTIALS, "", null);
  }

  private Endpoint(
      URI uri, SocketFactory sockets, Trust trust, String caFile, @Nullable Login login) {
    this.uri = uri;
    this.sockets = sockets;
    this.trust = trust;
    this.caFile = caFile;
    this.login = login;
  }

  /** Takes {@code scheme://host:port}, and a WebSocket's path. All but the host may be left out. */
  public static Endpoint parse(String url) {
    return parse(url, null);
  }

  /** With credentials, it never falls back to plain text. */
  public static Endpoint parse(String url, @Nullable Credentials credentials) {
    return parse(url, credentials, null);
  }

  /** TLS trusts the credentials' authority, or those in the CA file, or else the system's. */
  public static Endpoint parse(
      String url, @Nullable Credentials credentials, @Nullable Path caFile) {
    if (credentials != null && caFile != null) {
      throw new BadInputException(
          "The credentials bring their own authority. Leave out --ca-file or --credentials.");
    }
    boolean needsTls = credentials != null || caFile != null;
    URI uri = complete(url.contains("://") ? url : (needsTls ? "ssl://" : "tcp://") + url);
    if (!schemeOf(uri).hasTls()) {
      if (needsTls) {
        throw new BadInputException(
            "With %s, the broker's address begins with ssl:// or wss://."
                .formatted(credentials != null ? "--credentials" : "--ca-file"));
      }
      return new Endpoint(uri, new PromptSockets(), Trust.SYSTEM, "", null);
    }
    if (credentials != null) {
      return new Endpoint(uri, tls(credentials.client()), Trust.CREDENTIALS, "", null);
    }
    SocketFactory sockets = tls(TrustedCertificates.trusting(caFile));
    return caFile == null
        ? new Endpoint(uri, sockets, Trust.SYSTEM, "", null)
        : new Endpoint(uri, sockets, Trust.CA_FILE, caFile.toAbsolutePath().toString(), null);
  }

  private static SocketFactory tls(SSLContext context) {
    context.getClientSessionContext().setSessionCacheSize(TLS_SESSIONS);
    return new PromptTlsSockets(context);
  }

  /** Checks an address, and fills in the usual port and path. */
  private static URI complete(String url) {
    if (url.contains("@")) {
      throw malformed(
          "It cannot hold a user or a password. Give --user, and the password in"
              + " DISPERSION_PASSWORD or --password-file.");
    }
    URI uri;
    try {
      uri = new URI(url);
    } catch (URISyntaxException e) {
      throw malformed();
    }
    Scheme scheme = schemeOf(uri);
    if (uri.getHost() == null || uri.getPort() > 0xFFFF) {
      throw malformed();
    }
    int port = uri.getPort() >= 0 ? uri.getPort() : scheme.usualPort();
    String place = scheme.prefix() + uri.getHost() + ":" + port;
    if (!scheme.hasWebSocket()) {
      return URI.create(place);
    }
    if (uri.getRawQuery() != null) {
      throw malformed("It is shown and logged, so leave out the '?' and what follows.");
    }
    String path = uri.getRawPath().isEmpty() ? USUAL_PATH : uri.getRawPath();
    return URI.create(URI.create(place + path).toASCIIString());
  }

  private static Scheme schemeOf(URI uri) {
    return Scheme.named(String.valueOf(uri.getScheme())).orElseThrow(Endpoint::malformed);
  }

  private static BadInputException malformed() {
    return malformed(
        "Write it as tcp://HOST:PORT or ssl://HOST:PORT, or for a WebSocket as ws://HOST:PORT/PATH"
            + " or wss://HOST:PORT/PATH.");
  }

  /** It does not repeat the address, in which a user may have put a password. */
  private static BadInputException malformed(String remedy) {
    return new BadInputException("That is not a broker's address. " + remedy);
  }

  /** The same broker, for a client that gives this name and password. */
  public Endpoint as(Login login) {
    return new Endpoint(uri, sockets, trust, caFile, login);
  }

  /** The whole address. It holds no secret. */
  public String url() {
    return uri.toString();
  }

  /** The user name, or an empty string. */
  public String user() {
    return login == null ? "" : login.user();
  }

  /** The absolute path of the CA file, or an empty string. */
  public String caFile() {
    return caFile;
  }

  /** What to tell the user, once, before connecting. */
  public Optional<String> warning() {
    if (login == null || scheme().hasTls() || isLoopback()) {
      return Optional.empty();
    }
    Scheme safe = scheme().hasWebSocket() ? Scheme.WSS : Scheme.SSL;
    return Optional.of(
        "The password goes to %s in plain text, and others on the network can read it. Use %s if the broker offers it."
            .formatted(url(), safe.prefix()));
  }

  /** Judges by the spelling, so that it never waits for a name server. */
  private boolean isLoopback() {
    if (!uri.getHost().startsWith("[")) {
      return host().matches("(?i)localhost|127(\\.\\d+){3}");
    }
    try {
      return InetAddress.getByName(uri.getHost()).isLoopbackAddress();
    } catch (UnknownHostException unknownInterface) {
      return false;
    }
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
    if (login != null) {
      options.setUserName(login.user());
      options.setPassword(login.password());
    }
    return options;
  }

  URI uri() {
    return uri;
  }

  /** Without the brackets of an IPv6 address. */
  String host() {
    return uri.getHost().replaceAll("[\\[\\]]", "");
  }

  Scheme scheme() {
    return schemeOf(uri);
  }

  SocketFactory sockets() {
    return sockets;
  }

  Trust trust() {
    return trust;
  }

  boolean hasCredentials() {
    return scheme().hasTls() && trust == Trust.CREDENTIALS;
  }

  @Override
  public String toString() {
    return url();
  }
}
