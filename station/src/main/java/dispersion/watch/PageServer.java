package dispersion.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dispersion.BadInputException;
import dispersion.RunFailedException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Serves one page and its routes. Each request has a thread of its own, so a slow browser holds up
 * nothing. Anyone who can reach the page may look, and every POST needs the page's secret.
 */
public final class PageServer implements AutoCloseable {
  private static final int SECRET_BYTES = 16;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A foreign site can point a name of its own at this machine, but not a bare address. */
  private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]");

  private static final Pattern BARE_ADDRESS =
      Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[\\p{XDigit}:]+]");

  /** An answer to a request. */
  public record Reply(int status, String type, String body) {
    public static Reply text(int status, String body) {
      return new Reply(status, "text/plain", body);
    }

    public static Reply html(String page) {
      return new Reply(200, "text/html", page);
    }

    public static Reply json(JsonNode body) {
      return new Reply(200, "application/json", body.toString());
    }
  }

  /**
   * What is served, by path. A route refuses a request with a {@link BadInputException}.
   *
   * @param mostBytes the limit on the body of a POST
   */
  public record Routes(
      Map<String, Supplier<Reply>> gets,
      Map<String, Function<JsonNode, Reply>> posts,
      int mostBytes) {}

  private final String secret = newSecret();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final String host;
  private final HttpServer server;
  private volatile Routes routes = new Routes(Map.of(), Map.of(), 0);

  /** Takes the address at once, so that one in use is refused before any work begins. */
  public PageServer(InetSocketAddress address, String option) {
    host = address.getHostString().toLowerCase(Locale.ROOT);
    try {
      server = HttpServer.create(address, 0);
    } catch (IOException e) {
      throw new BadInputException(
          "The page cannot be served at %s:%d: %s. Choose another %s."
              .formatted(host, address.getPort(), e.getMessage(), option),
          e);
    }
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  static String newSecret() {
    byte[] bytes = new byte[SECRET_BYTES];
    new SecureRandom().nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** Returns the page's address, which has the secret in it if there is anything to POST. */
  public String serve(Routes next) {
    routes = next;
    String name = server.getAddress().getAddress().isAnyLocalAddress() ? "127.0.0.1" : host;
    return "http://%s:%d/%s"
        .formatted(
            name.contains(":") ? "[" + name + "]" : name,
            server.getAddress().getPort(),
            next.posts().isEmpty() ? "" : "?token=" + secret);
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Reply reply = reply(exchange);
      Headers headers = exchange.getResponseHeaders();
      headers.set("Content-Type", reply.type() + "; charset=utf-8");
      headers.set("Cache-Control", "no-store");
      // After a stall the server drops each kept connection as idle, even one that holds an order.
      headers.set("Connection", "close");
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("X-Frame-Options", "DENY");
      // The secret is in the page's address.
      headers.set("Referrer-Policy", "same-origin");
      byte[] body = reply.body().getBytes(UTF_8);
      boolean bodiless = exchange.getRequestMethod().equals("HEAD");
      exchange.sendResponseHeaders(reply.status(), bodiless ? -1 : body.length);
      exchange.getResponseBody().write(body, 0, bodiless ? 0 : body.length);
    }
  }

  private Reply reply(HttpExchange exchange) throws IOException {
    Headers headers = exchange.getRequestHeaders();
    if (!isOurs(headers)) {
      return Reply.text(
          403,
          "This request names another host or origin. Use the address that the station printed.");
    }
    Routes served = routes;
    String path = exchange.getRequestURI().getPath();
    Supplier<Reply> get = served.gets().get(path);
    if (exchange.getRequestMethod().equals("GET") && get != null) {
      return orRefusal(get, 503);
    }
    Function<JsonNode, Reply> post = served.posts().get(path);
    if (!exchange.getRequestMethod().equals("POST") || post == null) {
      return Reply.text(404, "There is no such page.");
    }
    byte[] given = String.valueOf(headers.getFirst("Authorization")).getBytes(UTF_8);
    if (!MessageDigest.isEqual(given, ("Bearer " + secret).getBytes(UTF_8))) {
      return Reply.text(
          403, "Controls need the page's secret. Open the whole address that the station printed.");
    }
    byte[] body = exchange.getRequestBody().readNBytes(served.mostBytes());
    JsonNode request;
    try {
      request = JSON.readTree(body);
    } catch (IOException e) {
      return Reply.text(
          400, "A request is a JSON object of at most %,d bytes.".formatted(served.mostBytes()));
    }
    return orRefusal(() -> post.apply(request), 400);
  }

  private static Reply orRefusal(Supplier<Reply> route, int status) {
    try {
      return route.get();
    } catch (BadInputException | RunFailedException e) {
      return Reply.text(status, requireNonNull(e.getMessage()));
    }
  }

  private boolean isOurs(Headers headers) {
    String named = String.valueOf(headers.getFirst("Host")).toLowerCase(Locale.ROOT);
    String name = named.replaceFirst(":\\d+$", "");
    Pattern addresses =
        server.getAddress().getAddress().isLoopbackAddress() ? LOOPBACK : BARE_ADDRESS;
    String origin = headers.getFirst("Origin");
    return (name.equals(host) || name.equals("localhost") || addresses.matcher(name).matches())
        && (origin == null || origin.equalsIgnoreCase("http://" + named));
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
