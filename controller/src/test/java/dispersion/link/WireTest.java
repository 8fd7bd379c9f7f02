package dispersion.link;

import static dispersion.algorithm.Memory.NO_PORT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.BadInputException;
import dispersion.algorithm.Election;
import dispersion.algorithm.Message;
import dispersion.algorithm.dfs.Dfs;
import dispersion.proto.Beacon;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WireTest {
  private final Vocabulary vocabulary = new Vocabulary(new Dfs());

  @Test
  void messagesSurviveTheWire() {
    List<Message> messages =
        List.of(Dfs.Ask.QUERY, Election.Call.HEADS, new Dfs.Settled(NO_PORT, 70_000, true));

    assertThat(messages.stream().map(vocabulary::encode).map(vocabulary::decode))
        .isEqualTo(messages);
  }

  @Test
  void aMessageThatTheAlgorithmDoesNotListIsNamed() {
    record Unlisted() implements Message {}

    assertThatThrownBy(() -> vocabulary.encode(new Unlisted())).hasMessageContaining("Unlisted");
  }

  @Test
  void anOversizedPayloadIsNotRead() {
    byte[] payload =
        Beacon.newBuilder().setReason("x".repeat(Wire.MAX_PAYLOAD_BYTES)).build().toByteArray();

    assertThat(Wire.parse(Beacon.parser(), payload)).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a/b", "+", "#", "$SYS", "a b"})
  void aNameThatWouldChangeATopicIsRefused(String name) {
    assertThatThrownBy(() -> new Topics(name)).isInstanceOf(BadInputException.class);
  }
}
