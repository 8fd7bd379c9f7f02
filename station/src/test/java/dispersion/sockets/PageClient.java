package dispersion.sockets;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dispersion.sockets.Violation.Symptom;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;

/** The operator's side of the dashboard's routes. A request without an answer is a violation. */
final class PageClient {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  /**
   * What the storm reads of {@code GET /state}.
   *
   * @param absent how many seats lack their robot
   */
  record State(long round, String mode, long absent, String detail) {
    boolean isOver() {
      return mode.equals("DONE") || mode.equals("FAILED");
    }
  }

  private final URI address;
  private final String token;
  private final Duration limit;

  PageClient(URI address, String token, Duration limit) {
    this.address = address;
    this.token = token;
    this.limit = limit;
  }

  State state() throws IOException, InterruptedException {
    JsonNode state =
        JSON.readTree(send("GET /state", HttpRequest.newBuilder(address.resolve("/state"))).body());
    JsonNode fleet = state.required("fleet");
    return new State(
        state.required("round").asLong(),
        fleet.required("mode").asText(),
        fleet
            // The first release has another name for them.
            .required(fleet.has("posts") ? "posts" : "seats")
            .valueStream()
            .filter(post -> !post.required("presence").asText().equals("PRESENT"))
            .count(),
        fleet.required("detail").asText());
  }

  /** Orders the emergency stop, and checks that the station then shows it. */
  void stop() throws IOException, InterruptedException {
    order("{\"do\": \"stop\"}");
    if (!Poll.until(limit, () -> state().mode().matches("HALTED|DONE|FAILED"))) {
      throw new Violation(Symptom.WRONG_ANSWER, "After an emergency stop: " + state());
    }
  }

  void play() throws IOException, InterruptedException {
    order("{\"do\": \"play\"}");
  }

  void pause() throws IOException, InterruptedException {
    order("{\"do\": \"pause\"}");
  }

  void fullSpeed() throws IOException, InterruptedException {
    order("{\"do\": \"pace\", \"seconds\": 0}");
  }

  private void order(String body) throws IOException, InterruptedException {
    HttpResponse<String> answer =
        send(
            body,
            HttpRequest.newBuilder(address.resolve("/control"))
                .header("Authorization", "Bearer " + token)
                .POST(HttpRequest.BodyPublishers.ofString(body)));
    // A run that is over rightly refuses orders.
    if (answer.statusCode() != HttpURLConnection.HTTP_OK && !state().isOver()) {
      throw new Violation(Symptom.WRONG_ANSWER, body + " is refused: " + answer.body());
    }
  }

  private HttpResponse<String> send(String what, HttpRequest.Builder request)
      throws InterruptedException {
    try {
      return HTTP.send(request.timeout(limit).build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      throw new Violation(Symptom.NO_ANSWER, what + " gets no answer: " + e);
    }
  }
}
