package dispersion.broker;

import dispersion.link.Topics;
import java.util.List;

/**
 * What a robot may do at a broker. The station may do anything. Both brokers take their rules from
 * here.
 */
public record Access(List<String> reads, List<String> writes) {
  /** The lists hold topic filters. */
  public static Access ofRobot(Topics topics, String robot) {
    return new Access(
        List.of(topics.clock(), topics.everyTick(), topics.command(robot)),
        List.of(topics.status(robot), topics.everySayOf(robot)));
  }
}
