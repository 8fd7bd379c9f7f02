package dispersion.driver;

import dispersion.RunFailedException;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A person at a terminal, who carries the robot or is one. */
public final class ManualDriver implements Driver {
  /** What the next line that is typed will answer. */
  private enum Question {
    JUNCTION,
    ENTRY_PORT,
    DEGREE,
    NONE
  }

  private final Consumer<String> terminal;
  private final CompletableFuture<Void> failure = new CompletableFuture<>();

  /** The degrees that the station has not contradicted, so that each is asked for once. */
  private final Map<String, Integer> degrees = new HashMap<>();

  private Question question = Question.NONE;
  private boolean held = true;
  private @Nullable Position position;

  /** The move whose arrival is being asked for, and the answers so far. */
  private @Nullable Order order;

  private String junction = "";
  private OptionalInt entryPort = OptionalInt.empty();

  /** An arrival that the track contradicts. It is believed if it is typed again. */
  private @Nullable Position doubted;

  /** {@code terminal} takes whole lines, and must never block. */
  public static ManualDriver start(BufferedReader keyboard, Consumer<String> terminal) {
    ManualDriver driver = new ManualDriver(terminal);
    driver.ask(Question.JUNCTION);
    Daemons.start("keyboard", () -> driver.read(keyboard));
    return driver;
  }

  private ManualDriver(Consumer<String> terminal) {
    this.terminal = terminal;
  }

  private void read(BufferedReader keyboard) {
    try {
      for (String line = keyboard.readLine(); line != null; line = keyboard.readLine()) {
        answer(line.strip());
      }
    } catch (IOException closed) {
      // That is the end of the input too.
    }
    failure.completeExceptionally(
        new RunFailedException("The input has ended, so nobody can say where the robot is."));
  }

  private synchronized void ask(Question next) {
    question = next;
    position = null;
    terminal.accept(
        switch (next) {
          case JUNCTION ->
              order == null
                  ? "At which junction is the robot?"
                  : "At which junction has it arrived?";
          case ENTRY_PORT -> "By which port has it come in?";
          case DEGREE -> "How many ports has '%s'?".formatted(junction);
          case NONE -> "Wait at '%s'. To correct that, press Enter.".formatted(junction);
        });
  }

  private synchronized void answer(String line) {
    if (question == Question.NONE) {
      degrees.remove(junction);
      ask(Question.JUNCTION);
    } else if (question == Question.JUNCTION) {
      junction = line;
      entryPort = OptionalInt.empty();
      ask(line.isEmpty() ? question : order == null ? Question.DEGREE : Question.ENTRY_PORT);
    } else if (!line.matches("\\d{1,6}")) {
      terminal.accept("Type a number. Ports count from 0.");
    } else if (question == Question.DEGREE) {
      conclude(Integer.parseInt(line));
    } else {
      entryPort = OptionalInt.of(Integer.parseInt(line));
      Integer known = degrees.get(junction);
      if (known == null) {
        ask(Question.DEGREE);
      } else {
        conclude(known);
      }
    }
  }

  private void conclude(int degree) {
    degrees.remove(junction);
    Position said;
    try {
      said = new Position(junction, degree, entryPort);
    } catch (IllegalArgumentException e) {
      terminal.accept("That cannot be: %s.".formatted(e.getMessage()));
      ask(Question.JUNCTION);
      return;
    }
    if (order != null && !said.equals(order.expected()) && !said.equals(doubted)) {
      doubted = said;
      terminal.accept(
          "By the track, port %d of '%s' does not lead there. Look again. The same answers will stop the run."
              .formatted(order.port(), order.from()));
      ask(Question.JUNCTION);
      return;
    }
    degrees.put(junction, degree);
    ask(Question.NONE);
    position = said;
    notifyAll();
  }

  @Override
  public synchronized Report report() {
    if (position != null) {
      return new Parked(position);
    }
    return order == null
        ? new Unknown("nobody has typed that in yet")
        : new Moving(OptionalInt.empty());
  }

  @Override
  public synchronized Position move(Order next) throws InterruptedException {
    while (position == null || held) {
      wait();
    }
    if (!position.junction().equals(next.from())) {
      return position;
    }
    order = next;
    doubted = null;
    terminal.accept(
        "Leave '%s' by port %d, and go to the next junction.".formatted(next.from(), next.port()));
    ask(Question.JUNCTION);
    try {
      while (position == null) {
        wait();
      }
      return position;
    } catch (InterruptedException calledOff) {
      order = null;
      terminal.accept("That move is called off.");
      ask(Question.JUNCTION);
      throw calledOff;
    } finally {
      order = null;
    }
  }

  @Override
  public synchronized void setHeld(boolean now) {
    held = now;
    if (order != null) {
      terminal.accept(now ? "STOP. Stand still where you are." : "Go on.");
    }
    notifyAll();
  }

  @Override
  public CompletableFuture<Void> failure() {
    return failure;
  }

  @Override
  public void close() {
    // A read of the terminal cannot be interrupted. Its thread ends with the program.
  }
}
