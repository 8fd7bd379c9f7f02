package dispersion.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dispersion.driver.Driver;
import dispersion.driver.Position;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BridgeProtocolTest {
  private static final int BEAT = Bridge.BEAT_MILLIS;

  /** A robot on a one-way line of junctions, which keeps its place through a reset. */
  private static final class Robot {
    int junction;
    int order;
    int percent = -1;
    boolean greeted;

    String hear(String line) {
      if (line.equals(Lines.HELLO)) {
        reset();
        greeted = true;
        return "HELLO 1";
      }
      if (!greeted) {
        return "BOOT";
      }
      if (line.startsWith("GO") && Integer.parseInt(line.split(" ", -1)[1]) != order) {
        order = Integer.parseInt(line.split(" ", -1)[1]);
        percent = 0;
      } else if (line.equals(Lines.RUN) && percent >= 0 && (percent += 25) == 100) {
        junction++;
        percent = -1;
      }
      return percent < 0
          ? "AT %d 2 0 j%d".formatted(order, junction)
          : "MOVING %d %d".formatted(order, percent);
    }

    void reset() {
      greeted = false;
      order = 0;
      percent = -1;
    }
  }

  private final BridgeProtocol bridge = new BridgeProtocol(0);
  private final Robot robot = new Robot();
  private long now;

  private static Driver.Order from(int junction) {
    return new Driver.Order(
        "j" + junction, 1, new Position("j" + (junction + 1), 2, OptionalInt.of(0)));
  }

  private void hear(String line) {
    bridge.hear(Lines.parse(line.getBytes(UTF_8), false), now);
  }

  private void beat(int times) {
    for (int beat = 0; beat < times; beat++) {
      now += BEAT;
      hear(robot.hear(bridge.due(now)));
    }
  }

  /** So many moves take the order's number round twice. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void noMoveIsMadeTwiceThroughLostAndLateLinesAndResets(int seed) {
    Random random = new Random(seed);
    Deque<String> toRobot = new ArrayDeque<>();
    Deque<String> toBridge = new ArrayDeque<>();
    bridge.setHeld(false);
    for (int move = 0; move < 600; move++) {
      bridge.begin(from(move));
      while (bridge.arrival().isEmpty()) {
        now += BEAT;
        toRobot.add(bridge.due(now));
        while (!toRobot.isEmpty() && random.nextInt(4) > 0) {
          String line = toRobot.remove();
          if (random.nextInt(5) > 0) {
            toBridge.add(robot.hear(line));
          }
        }
        if (seed > 0 && random.nextInt(40) == 0) {
          robot.reset();
        }
        while (!toBridge.isEmpty() && random.nextInt(4) > 0) {
          String line = toBridge.remove();
          if (random.nextInt(5) > 0) {
            hear(line);
          }
        }
        assertThat(robot.junction).isLessThanOrEqualTo(move + 1);
      }
      assertThat(bridge.arrival().orElseThrow().junction()).isEqualTo("j" + (move + 1));
      bridge.end();
    }
  }

  @Test
  void aRobotIsLetRunOnlyWhileItIsReleasedAndHeard() {
    beat(2);
    bridge.begin(from(0));
    assertThat(bridge.due(now)).isEqualTo(Lines.WHERE);
    bridge.setHeld(false);
    beat(2);
    assertThat(bridge.due(now)).isEqualTo(Lines.RUN);

    assertThat(bridge.due(now + BridgeProtocol.SILENCE_MILLIS)).isEqualTo(Lines.HOLD);
    bridge.setHeld(true);
    assertThat(bridge.due(now)).isEqualTo(Lines.HOLD);
  }

  @Test
  void aMoveThatIsCalledOffIsDropped() {
    bridge.setHeld(false);
    bridge.begin(from(0));
    beat(4);
    assertThat(robot.percent).isPositive();

    bridge.end();
    beat(10);

    assertThat(robot.junction).isZero();
    assertThat(bridge.report(now)).isInstanceOf(Driver.Parked.class);
  }

  @Test
  void babbleIsNoSignOfLife() {
    beat(2);
    now += BridgeProtocol.SILENCE_MILLIS;
    hear("temperature 21");

    assertThat(((Driver.Unknown) bridge.report(now)).reason()).contains("'temperature 21'");
  }

  @Test
  void anotherVersionIsRefusedWithBothNumbers() {
    assertThatThrownBy(() -> hear("HELLO 2")).hasMessageContainingAll("version 2", "version 1");
  }
}
