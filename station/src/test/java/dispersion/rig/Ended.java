package dispersion.rig;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dispersion.sim.Outcome;
import java.io.IOException;

/** What a command left behind. */
public record Ended(int status, String out, String err) {
  /** Standard output as the one JSON object that it must be, of a command that succeeded. */
  public JsonNode json() throws IOException {
    assertThat(status).as(err).isZero();
    assertThat(out.lines()).hasSize(1);
    return new ObjectMapper().readTree(out);
  }

  /** Asserts that the result is that of a run without faults or a network. */
  public void assertSameResultAs(Outcome expected) throws IOException {
    JsonNode result = json();
    assertThat(result.get("dispersed").asBoolean()).isTrue();
    assertThat(result.get("terminated").asBoolean()).isEqualTo(expected.terminated());
    assertThat(result.get("rounds").asLong()).isEqualTo(expected.rounds());
    assertThat(result.get("moves").asLong()).isEqualTo(expected.moves());
    assertThat(result.get("occupied").valueStream().map(JsonNode::asText))
        .isEqualTo(expected.occupied());
  }
}
