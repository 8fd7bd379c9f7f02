package dispersion.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.driver.Driver;
import dispersion.mqtt.Futures;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Asks a driver one thing at a time, for {@link DriverCheck}. */
final class DriverProbe {
  /** A check has failed. The message says what to fix. */
  static final class FailedException extends Exception {
    private static final long serialVersionUID = 1;

    FailedException(String advice) {
      super(advice);
    }
  }

  private static final int MOST_WAITING = 1_000;

  private final Channel channel;
  private final BlockingQueue<Reply> replies = new ArrayBlockingQueue<>(MOST_WAITING);
  private volatile String lastProblem = "";
  private volatile Driver.@Nullable Battery battery;

  DriverProbe(Channel channel, Consumer<String> notices) {
    this.channel = channel;
    DriverLog log = new DriverLog(notices);
    channel.open(
        reply -> {
          log.note(reply, Bridge.nowMillis());
          hear(reply);
        },
        notices);
  }

  private void hear(Reply reply) {
    if (reply instanceof Reply.Malformed malformed) {
      lastProblem = malformed.problem();
    } else if (reply instanceof Reply.Battery reading) {
      battery = reading.battery();
    } else if (!(reply instanceof Reply.Comment)) {
      boolean unused = replies.offer(reply);
    }
  }

  Optional<Driver.Battery> battery() {
    return Optional.ofNullable(battery);
  }

  boolean isChecksummed() {
    return channel.isChecksummed();
  }

  void send(String line) {
    channel.send(line);
  }

  void sendAsItIs(String text) {
    channel.write(text.getBytes(UTF_8));
  }

  /** Sends the line until a reply of that kind comes, which must be within that time. */
  <T extends Reply> T askUntilAnswered(String line, Class<T> kind, int millis)
      throws FailedException, InterruptedException {
    long deadline = Bridge.nowMillis() + millis;
    Optional<T> reply = Optional.empty();
    while (reply.isEmpty() && Bridge.nowMillis() < deadline) {
      reply = tryAsking(line, kind, Lines.RUN_MILLIS);
    }
    return reply.orElseThrow(() -> unanswered(line, millis));
  }

  /** Sends the line once. The robot has as long to answer as it has in a run. */
  <T extends Reply> T ask(String line, Class<T> kind) throws FailedException, InterruptedException {
    lastProblem = "";
    return tryAsking(line, kind, BridgeProtocol.SILENCE_MILLIS)
        .orElseThrow(() -> unanswered(line, BridgeProtocol.SILENCE_MILLIS));
  }

  private <T extends Reply> Optional<T> tryAsking(String line, Class<T> kind, int millis)
      throws InterruptedException {
    replies.clear();
    channel.send(line);
    long deadline = Bridge.nowMillis() + millis;
    while (Bridge.nowMillis() < deadline) {
      Reply reply = replies.poll(Bridge.BEAT_MILLIS, TimeUnit.MILLISECONDS);
      if (kind.isInstance(reply)) {
        return Optional.of(kind.cast(reply));
      }
      // Throws if the driver has ended.
      Futures.await(channel.failure, Duration.ZERO);
    }
    return Optional.empty();
  }

  private FailedException unanswered(String line, int millis) {
    String advice =
        channel.isChecksummed()
            ? "Check --baud, and that the robot ends each line."
            : "Answer each line on standard output, end the answer with a newline, and flush it.";
    String cause =
        channel
            .trouble()
            .or(() -> Optional.of(lastProblem).filter(problem -> !problem.isEmpty()))
            .map(problem -> "The last trouble: " + problem + ".")
            .orElse(advice);
    return new FailedException(
        "'%s' has had no fitting answer within %d s. %s".formatted(line, millis / 1000, cause));
  }

  /** Lets that time pass, and drops what the driver says meanwhile. */
  void pause(long millis) throws InterruptedException {
    Futures.await(channel.failure, Duration.ofMillis(millis));
    replies.clear();
  }
}
