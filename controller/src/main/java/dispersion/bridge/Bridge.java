package dispersion.bridge;

import static java.util.Objects.requireNonNull;

import dispersion.BadInputException;
import dispersion.driver.Daemons;
import dispersion.driver.Driver;
import dispersion.driver.Position;
import dispersion.link.MoveException;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Drives a robot through the protocol of lines: keeps the heartbeat, and waits for its moves. */
public final class Bridge implements Driver {
  static final int BEAT_MILLIS = 100;

  /** The link's thread waits for a coin, and must soon be free to pass on an emergency stop. */
  private static final int COIN_MILLIS = 200;

  private final Channel channel;
  private final Consumer<String> notices;
  private final DriverLog log;
  private final BridgeProtocol protocol = new BridgeProtocol(nowMillis());
  private final BlockingQueue<Boolean> coins = new ArrayBlockingQueue<>(1);
  private boolean wantsCoin;
  private boolean toldOfSilence;
  private boolean closed;
  private @Nullable Thread heartbeat;

  private Bridge(Channel channel, Consumer<String> notices) {
    this.channel = channel;
    this.notices = notices;
    log = new DriverLog(notices);
  }

  /** {@code notices} must never block. */
  public static Bridge open(Channel channel, Consumer<String> notices) {
    Bridge bridge = new Bridge(channel, notices);
    channel.open(bridge::hear, notices);
    bridge.heartbeat = Daemons.start("driver's heartbeat", bridge::beat);
    return bridge;
  }

  static long nowMillis() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }

  private void hear(Reply reply) {
    log.note(reply, nowMillis());
    if (reply instanceof Reply.Coin coin) {
      boolean unused = coins.offer(coin.heads());
    }
    synchronized (this) {
      try {
        protocol.hear(reply, nowMillis());
      } catch (BadInputException otherVersion) {
        channel.failure.completeExceptionally(otherVersion);
      }
      notifyAll();
    }
  }

  /** This thread alone writes, so a driver that has stopped reading holds up nothing else. */
  private void beat() throws InterruptedException {
    String line = Lines.HELLO;
    while (line != null) {
      channel.send(line);
      line = awaitNext(line);
    }
    channel.send(Lines.HOLD);
  }

  /** Waits for a beat, or until another line is due. Returns null once the bridge is closed. */
  private synchronized @Nullable String awaitNext(String last) throws InterruptedException {
    long beat = nowMillis() + BEAT_MILLIS;
    for (long left = BEAT_MILLIS;
        left > 0 && !closed && !wantsCoin && protocol.due(nowMillis()).equals(last);
        left = beat - nowMillis()) {
      wait(left);
    }
    tellOfSilence();
    boolean asksForCoin = wantsCoin;
    wantsCoin = false;
    return closed ? null : asksForCoin ? Lines.COIN : protocol.due(nowMillis());
  }

  private void tellOfSilence() {
    boolean silent = protocol.isSilent(nowMillis());
    if (silent != toldOfSilence && channel.trouble().isEmpty()) {
      toldOfSilence = silent;
      notices.accept(
          silent && report() instanceof Unknown unknown
              ? "The robot is held: %s. 'dispersion-robot check-driver' says what to fix."
                  .formatted(unknown.reason())
              : "The driver answers again.");
    }
  }

  @Override
  public synchronized Report report() {
    return channel.trouble().<Report>map(Unknown::new).orElse(protocol.report(nowMillis()));
  }

  @Override
  public synchronized Optional<Battery> battery() {
    return protocol.battery();
  }

  @Override
  public synchronized Position move(Order order) throws InterruptedException {
    protocol.begin(order);
    try {
      notifyAll();
      while (protocol.arrival().isEmpty()) {
        Optional<String> fault = protocol.fault();
        if (fault.isPresent()) {
          throw new MoveException("Its driver reports the fault '%s'.".formatted(fault.get()));
        }
        wait();
      }
      return protocol.arrival().orElseThrow();
    } finally {
      protocol.end();
      notifyAll();
    }
  }

  @Override
  public synchronized void setHeld(boolean held) {
    protocol.setHeld(held);
    notifyAll();
  }

  @Override
  public Optional<Boolean> flipCoin() {
    synchronized (this) {
      if (!protocol.offersCoin(nowMillis())) {
        return Optional.empty();
      }
      coins.clear();
      wantsCoin = true;
      notifyAll();
    }
    try {
      return Optional.ofNullable(coins.poll(COIN_MILLIS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  @Override
  public CompletableFuture<Void> failure() {
    return channel.failure;
  }

  /** Sends a last HOLD first. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    try (channel) {
      requireNonNull(heartbeat).join(Lines.RUN_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
