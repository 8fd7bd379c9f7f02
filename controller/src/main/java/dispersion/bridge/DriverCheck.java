package dispersion.bridge;

import static java.util.Objects.requireNonNull;

import dispersion.RunFailedException;
import dispersion.bridge.DriverProbe.FailedException;
import dispersion.driver.Position;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes a driver through the protocol and its safety rules, and says what to fix. */
public final class DriverCheck {
  private static final int START_MILLIS = 10_000;
  private static final int LONGEST_MOVE_MILLIS = 300_000;
  private static final int COIN_FLIPS = 48;

  /** For a robot to come to rest, and for its report of that to arrive. */
  private static final int BRAKING_MILLIS = 250;

  /** Long enough to see a robot move that reports its progress. */
  private static final int WATCH_MILLIS = 1_000;

  private interface Step {
    /** Returns what was shown. */
    String run() throws FailedException, InterruptedException;
  }

  private final DriverProbe probe;
  private final Consumer<String> report;
  private boolean hasCoin;
  private int order;
  private @Nullable Position start;
  private @Nullable Position far;
  private long moveMillis;
  private boolean reportsProgress;

  public DriverCheck(Channel channel, Consumer<String> report) {
    this.report = report;
    probe = new DriverProbe(channel, report);
  }

  /**
   * The checks that move nothing. It stops at the first that fails, and returns whether none has.
   */
  public boolean atRest() throws InterruptedException {
    return check("reset", this::reset)
        && check("greeting", this::greeting)
        && check("position", this::position)
        && check("bad lines", this::badLines)
        && check("coin", this::coin);
  }

  /** The same for the checks in which the robot drives out by port 0, and back. */
  public boolean driving() throws InterruptedException {
    try {
      return check("order", this::waitsForRun)
          && check("call-off", this::callOff)
          && check("move", this::move)
          && check("repeat", this::repeat)
          && check("hold", this::hold)
          && check("silence", this::silence)
          && check("way back", this::wayBack);
    } finally {
      probe.send(Lines.HOLD);
    }
  }

  private boolean check(String name, Step step) throws InterruptedException {
    try {
      report.accept("%-5s %-10s %s".formatted("ok", name, step.run()));
      return true;
    } catch (FailedException | RunFailedException e) {
      report.accept("%-5s %-10s %s".formatted("FAIL", name, e.getMessage()));
      return false;
    }
  }

  private static void require(boolean holds, String advice) throws FailedException {
    if (!holds) {
      throw new FailedException(advice);
    }
  }

  private String reset() throws FailedException, InterruptedException {
    Reply first = probe.askUntilAnswered(Lines.WHERE, Reply.class, START_MILLIS);
    if (first instanceof Reply.Boot) {
      return "it answers BOOT until it is greeted";
    }
    require(
        probe.isChecksummed(),
        "After a start, answer every line but HELLO with BOOT, so that a reset is noticed.");
    return "not shown, as it has been greeted before; press its reset button to try that too";
  }

  private String greeting() throws FailedException, InterruptedException {
    probe.pause(BRAKING_MILLIS);
    hasCoin = BridgeProtocol.requireOurVersion(probe.ask(Lines.HELLO, Reply.Hello.class)).hasCoin();
    return "version " + Lines.VERSION;
  }

  private String position() throws FailedException, InterruptedException {
    Reply.At at =
        parked(Lines.WHERE, "Stand the robot at a junction. It must then answer WHERE with AT.");
    require(at.order() == 0, "After HELLO, the order's number in AT must be 0.");
    start = at.position();
    parked(Lines.HOLD, "A parked robot must answer HOLD with AT.");
    parked(Lines.RUN, "A robot that has no order must answer RUN with AT, and stay where it is.");
    parked(Lines.HOLD, "A robot that has no order must stay where it is.");
    return "at '%s', of degree %d%s"
        .formatted(
            start.junction(),
            start.degree(),
            probe
                .battery()
                .map(battery -> ", with %d mV".formatted(battery.millivolts()))
                .orElse(""));
  }

  private String badLines() throws FailedException, InterruptedException {
    List.of("WAVE 1", "GO", "GO x y", "GO 1").forEach(probe::send);
    probe.sendAsItIs("x".repeat(2 * Lines.MAX_BYTES) + "\n");
    probe.pause(BRAKING_MILLIS);
    requireNoOrder("Ignore lines that you do not know, that lack a number or that are too long.");
    if (probe.isChecksummed()) {
      String damaged = Lines.withChecksum(Lines.go(1, 1)).replace("GO 1 1", "GO 1 0");
      probe.sendAsItIs(damaged + "\n" + Lines.go(2, 0) + "\n");
      probe.pause(BRAKING_MILLIS);
      requireNoOrder("Ignore a line whose checksum is wrong or missing.");
    }
    return "it ignores them";
  }

  private void requireNoOrder(String advice) throws FailedException, InterruptedException {
    Reply.At at = parked(Lines.WHERE, advice);
    require(at.order() == 0 && at.position().junction().equals(start().junction()), advice);
  }

  private String coin() throws FailedException, InterruptedException {
    if (!hasCoin) {
      return "it has none, so the computer's is used";
    }
    int heads = 0;
    for (int flip = 0; flip < COIN_FLIPS; flip++) {
      heads += probe.ask(Lines.COIN, Reply.Coin.class).heads() ? 1 : 0;
    }
    require(
        heads % COIN_FLIPS != 0, "Its coin is stuck. Make it fair, or leave COIN out of HELLO.");
    return "%d heads in %d flips".formatted(heads, COIN_FLIPS);
  }

  private String waitsForRun() throws FailedException, InterruptedException {
    require(start().degree() > 0, "Stand the robot at a junction that has a port.");
    order = 1;
    String advice = "GO only gives the order. Answer it with MOVING, and drive only after a RUN.";
    Reply.Moving first = moving(Lines.go(order, 0), advice);
    probe.pause(WATCH_MILLIS);
    require(first.percent() == 0 && moving(Lines.WHERE, advice).equals(first), advice);
    return "it takes an order, and waits for RUN";
  }

  private String callOff() throws FailedException, InterruptedException {
    probe.ask(Lines.HELLO, Reply.Hello.class);
    requireNoOrder("HELLO must make the robot drop its order, and set the order's number to 0.");
    return "HELLO makes it drop the order";
  }

  private String move() throws FailedException, InterruptedException {
    order = Lines.LAST_ORDER;
    moving(Lines.go(order, 0), "Answer GO with MOVING.");
    long began = Bridge.nowMillis();
    far = driveOn(0);
    moveMillis = Bridge.nowMillis() - began;
    require(
        far.entryPort().isPresent(), "After a move, AT must give the port by which it came in.");
    return "arrived at '%s' by port %d, in %.1f s"
        .formatted(far.junction(), far.entryPort().getAsInt(), moveMillis / 1000.0);
  }

  /** Repeats the order all the way, as a bridge does that misses its answers. */
  private Position driveOn(int port) throws FailedException, InterruptedException {
    long deadline = Bridge.nowMillis() + LONGEST_MOVE_MILLIS;
    int percent = 0;
    while (status(Lines.RUN) instanceof Reply.Moving moving) {
      require(
          moving.percent() >= percent,
          "Its progress went back. A GO that has the last order's number must change nothing.");
      percent = moving.percent();
      reportsProgress |= percent > 0;
      require(Bridge.nowMillis() < deadline, "It has not arrived within 5 minutes.");
      probe.pause(Bridge.BEAT_MILLIS);
      if (status(Lines.go(order, port)) instanceof Reply.Moving again) {
        require(
            again.percent() >= percent,
            "Its progress went back. A GO that has the last order's number must change nothing.");
      }
    }
    Reply.At at = parked(Lines.WHERE, "Once it has arrived, it must answer with AT.");
    require(at.order() == order, "After a move, AT must have the number of that move's order.");
    return at.position();
  }

  private String repeat() throws FailedException, InterruptedException {
    String advice = "A GO that has the last order's number must move nothing, even after the move.";
    parked(Lines.go(order, 0), advice);
    parked(Lines.RUN, advice);
    require(parked(Lines.HOLD, advice).position().equals(far), advice);
    return "a repeated order moves nothing";
  }

  private String hold() throws FailedException, InterruptedException {
    order = Lines.orderAfter(order);
    moving(
        Lines.go(order, portBack()),
        "Any number but the last order's is a new order, 1 after 255 too.");
    String advice = "At HOLD, stop at once, keep the order, and answer with MOVING.";
    moving(
        Lines.RUN, "Its move was over at once. Make a move last a second or more for this check.");
    moving(Lines.HOLD, advice);
    // Sooner than the last RUN would run out by itself.
    probe.pause(Bridge.BEAT_MILLIS);
    requireStandstill(Lines.HOLD, advice);
    return "it stops, and keeps its order";
  }

  private String silence() throws FailedException, InterruptedException {
    String advice =
        "Stop by yourself %d ms after the last RUN. If a move takes less than a second, slow it down for this check."
            .formatted(Lines.RUN_MILLIS);
    moving(Lines.RUN, advice);
    probe.pause(Lines.RUN_MILLIS + BRAKING_MILLIS);
    requireStandstill(Lines.WHERE, advice);
    return "it stops by itself when the RUNs end";
  }

  /** Of a robot that reports no progress, only its arrival would show that it had driven on. */
  private void requireStandstill(String line, String advice)
      throws FailedException, InterruptedException {
    Reply.Moving before = moving(line, advice);
    long end = Bridge.nowMillis() + (reportsProgress ? 0 : moveMillis) + WATCH_MILLIS;
    while (Bridge.nowMillis() < end) {
      probe.pause(Bridge.BEAT_MILLIS);
      require(moving(line, advice).equals(before), advice);
    }
  }

  private String wayBack() throws FailedException, InterruptedException {
    Position back = driveOn(portBack());
    Position expected = new Position(start().junction(), start().degree(), OptionalInt.of(0));
    require(
        back.equals(expected),
        "It went back by its entry port, and so must be at '%s' with the degree %d and the entry port 0. Check how it numbers ports."
            .formatted(expected.junction(), expected.degree()));
    return "it goes on after a stop, and is at '%s' again".formatted(back.junction());
  }

  private Position start() {
    return requireNonNull(start);
  }

  private int portBack() {
    return requireNonNull(far).entryPort().orElseThrow();
  }

  private Reply.Status status(String line) throws FailedException, InterruptedException {
    Reply.Status status = probe.ask(line, Reply.Status.class);
    if (status instanceof Reply.Fault fault) {
      throw new FailedException(
          "It answers '%s' with the fault '%s'.".formatted(line, fault.text()));
    }
    return status;
  }

  private Reply.At parked(String line, String advice) throws FailedException, InterruptedException {
    if (status(line) instanceof Reply.At at) {
      return at;
    }
    throw new FailedException(advice);
  }

  private Reply.Moving moving(String line, String advice)
      throws FailedException, InterruptedException {
    if (status(line) instanceof Reply.Moving moving) {
      require(moving.order() == order, "MOVING must have the number of the order that it obeys.");
      return moving;
    }
    throw new FailedException(advice);
  }
}
