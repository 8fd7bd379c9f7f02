package dispersion.algorithm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.algorithm.dfs.Dfs;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InboxTest {
  private static Message message(int number) {
    return new Dfs.SetChild(number);
  }

  @Test
  void countsStopAtMoreThanOnce() {
    Inbox inbox = Inbox.of(message(1), message(2), message(2), message(2));

    assertThat(IntStream.range(0, 3).map(n -> inbox.count(message(n))))
        .containsExactly(0, 1, Inbox.MANY);
  }

  @Test
  void theOrderOfArrivalCannotBeSeen() {
    assertThat(Inbox.of(message(2), Dfs.Ask.QUERY, message(1)).messages())
        .isEqualTo(Inbox.of(message(1), message(2), Dfs.Ask.QUERY).messages());
  }

  @Test
  void aFifthDistinctMessageIsTheAlgorithmsFault() {
    Inbox full = Inbox.of(message(1), message(2), message(3), message(4));

    assertThatThrownBy(() -> full.with(message(5), 1)).isInstanceOf(AlgorithmException.class);
  }
}
