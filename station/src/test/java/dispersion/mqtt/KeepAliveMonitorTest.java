package dispersion.mqtt;

import static dispersion.link.Bus.PULSE_MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import dispersion.mqtt.KeepAliveMonitor.Verdict;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class KeepAliveMonitorTest {
  private final KeepAliveMonitor keepAlive = new KeepAliveMonitor();

  private static void assertAfter(int millis, Verdict expected, Supplier<Verdict> pulse) {
    for (int passed = 0; passed < millis; passed += PULSE_MILLIS) {
      assertThat(pulse.get()).isEqualTo(Verdict.WAIT);
    }
    assertThat(pulse.get()).isEqualTo(expected);
  }

  @Test
  void anIdleConnectionIsPingedAndThenGivenUp() {
    assertAfter(2_000, Verdict.PING, keepAlive::pulseWhileConnected);
    keepAlive.requested();
    keepAlive.acknowledged();
    assertAfter(2_000, Verdict.PING, keepAlive::pulseWhileConnected);
    keepAlive.requested();
    assertAfter(3_000, Verdict.GIVE_UP, keepAlive::pulseWhileConnected);
  }

  @Test
  void aBrokerThatIsBehindIsKeptWhileItAnswersAnything() {
    for (int i = 0; i < 5; i++) {
      keepAlive.requested();
      keepAlive.requested();
      assertAfter(2_900, Verdict.WAIT, keepAlive::pulseWhileConnected);
      keepAlive.acknowledged();
    }
    assertAfter(3_000, Verdict.GIVE_UP, keepAlive::pulseWhileConnected);
  }

  @Test
  void aSlowHandshakeDoesNotShortenTheWaitForAdmission() {
    assertAfter(30_000, Verdict.WAIT, () -> keepAlive.pulseWhileConnecting(false));
    assertAfter(6_000, Verdict.GIVE_UP, () -> keepAlive.pulseWhileConnecting(true));
  }

  @Test
  void anEndlessHandshakeIsGivenUp() {
    assertAfter(60_000, Verdict.GIVE_UP, () -> keepAlive.pulseWhileConnecting(false));
  }
}
