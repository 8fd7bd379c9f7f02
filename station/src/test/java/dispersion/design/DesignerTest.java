package dispersion.design;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dispersion.floor.Room;
import dispersion.format.Tracks;
import dispersion.track.Track;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The designer's server, over a real socket. */
class DesignerTest {
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Track CLASSROOM = Tracks.open("../examples/classroom.dot");

  private final ObjectNode drawing = TrackImport.of(CLASSROOM, 0, new Room(5, 4), null);

  @TempDir Path folder;
  private Path file;
  private Designer designer;
  private URI address;

  @BeforeEach
  void serve() {
    file = folder.resolve("room.dot");
    designer =
        new Designer(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            drawing,
            new DotFile(file),
            saved -> {});
    address = URI.create(designer.serve());
  }

  @AfterEach
  void close() {
    designer.close();
  }

  private HttpRequest.Builder request(String route, Object body) {
    return HttpRequest.newBuilder(address.resolve(route))
        .header("Authorization", "Bearer " + address.getQuery().replace("token=", ""))
        .POST(HttpRequest.BodyPublishers.ofString(body.toString()));
  }

  private static HttpResponse<String> send(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  @Test
  void savingKeepsTheNamesAndPortsOfAFile() throws Exception {
    assertThat(send(request("save", drawing)).statusCode()).isEqualTo(200);

    Track saved = Tracks.open(file.toString());
    assertThat(saved.edges()).isEqualTo(CLASSROOM.edges());
    assertThat(IntStream.range(0, 6).mapToObj(saved::name)).startsWith("start", "board");
  }

  @Test
  void aFileThatSomethingElseHasChangedIsLeftAlone() throws Exception {
    Files.writeString(file, "graph { mine }");

    assertThat(send(request("save", drawing)).body()).contains("changed by something else");
    assertThat(file).hasContent("graph { mine }");
  }

  @Test
  void nothingIsWrittenWithoutTheSecretOrForAnotherOrigin() throws Exception {
    assertThat(send(request("save", drawing).setHeader("Authorization", "Bearer 0")).statusCode())
        .isEqualTo(403);
    assertThat(send(request("save", drawing).header("Origin", "http://other.example")).statusCode())
        .isEqualTo(403);
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          plan     | /junctions/1 | name      | "start"   | a name of its own
          plan     | /junctions/1 | x         | 1e400     | a number of metres
          plan     | /room        | width     | 0         | at least 1 m
          plan     | ''           | edges     | [[0, 9]]  | two junctions of the drawing
          plan     | ''           | robots    | 2.5       | a whole number
          plan     | ''           | algorithm | "none"    | no algorithm named
          save     | ''           | junctions | []        | no junction yet
          sheet    | ''           | robots    | 7         | 7 robots need a junction each
          generate | ''           | generator | "pom.xml" | pom.xml
          generate | ''           | generator | "ring:999" | at most 400 junctions
          """)
  void badInputIsRefusedWithItsCause(
      String route, String part, String key, String value, String cause) throws Exception {
    ((ObjectNode) drawing.at(part)).putRawValue(key, new RawValue(value));

    HttpResponse<String> reply = send(request(route, drawing));

    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(reply.body()).contains(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "4.9, 2.6, from each wall, 4.9, 2.6",
    "3.7, 1.8, is 0.40 m long, 3.7, 1.6",
    "1.3, 2.6, on the same spot, 1.3, 2.6",
    "1.9, 2.0, crosses, 2.5, 1.8"
  })
  void aBrokenRuleHasItsPlace(double x, double y, String reason, double atX, double atY)
      throws Exception {
    ((ObjectNode) drawing.at("/junctions/2")).put("x", x).put("y", y);

    JsonNode violations = JSON.readTree(send(request("plan", drawing)).body()).get("violations");

    assertThat(violations)
        .anySatisfy(
            violation -> {
              assertThat(violation.get("reason").asText()).contains(reason);
              assertThat(
                      Math.hypot(
                          violation.get("x").asDouble() - atX, violation.get("y").asDouble() - atY))
                  .isLessThan(0.01);
            });
  }
}
