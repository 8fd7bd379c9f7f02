package dispersion.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrackTest {
  @Test
  void portsFollowTheOrderOfEdgesAndALoopTakesTwo() {
    Track track = Track.builder().edge("a", "b").edge("a", "a").edge("b", "a").build();

    assertThat(track).hasToString("a:0 -- b:0; a:1 -- a:2; a:3 -- b:1");
  }

  @Test
  void wrongPortNumbersNameTheNode() {
    assertThatThrownBy(Track.builder().edge("a", 0, "b", 0).edge("a", 0, "c", 0)::build)
        .hasMessageContaining("'a' has port 0 twice");
    assertThatThrownBy(Track.builder().edge("a", 0, "b", 1)::build)
        .hasMessageContaining("'b' has port 1");
  }

  @ParameterizedTest
  @CsvSource({
    "grid:4x3, 12, 17, 4", "path:1, 1, 0, 0", "ring:5, 5, 5, 2", "star:6, 6, 5, 5",
    "complete:5, 5, 10, 4", "tree:7, 7, 6, 3", "worst:8, 8, 13, 5", "random:6:15, 6, 15, 5"
  })
  void generatorsMakeConnectedTracks(String description, int nodes, int edges, int degree) {
    Track track = Generators.generate(description);

    assertThat(List.of(track.reachableFrom(0).length, track.edgeCount(), track.maxDegree()))
        .containsExactly(nodes, edges, degree);
  }

  @ParameterizedTest
  @CsvSource({
    "grid:4, should have the form grid:WxH", "ring:2, too small", "random:5:3, 4 to 10 edges",
    "grid:99999999999999999999x2, at most", "complete:100000, at most", "blob:3, The generators are"
  })
  void aBadGeneratorIsRefusedWithTheCause(String description, String cause) {
    assertThatThrownBy(() -> Generators.generate(description)).hasMessageContaining(cause);
  }

  @Test
  void namesWhoseChecksumsCollideGetTokensOfTheirOwn() {
    Tokens tokens = new Tokens(Track.builder().edge("plumless", "buckeroo").build());

    assertThat(tokens.of(1)).isEqualTo(tokens.of(0) + 1);
    assertThat(tokens.node(tokens.of(1))).hasValue(1);
  }
}
