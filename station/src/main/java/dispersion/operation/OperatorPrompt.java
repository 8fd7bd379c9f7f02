package dispersion.operation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.RunFailedException;
import dispersion.clock.FleetClock;
import dispersion.clock.OperatorGate;
import dispersion.clock.RoundClock;
import dispersion.console.Terminal;
import dispersion.fleet.MqttRun;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;

/**
 * Asks the operator at the terminal whenever a run cannot go on without them, and reads the answer.
 */
public final class OperatorPrompt {
  /** The launcher says whether standard input is a terminal. */
  public static final boolean HAS_KEYBOARD = Boolean.getBoolean("dispersion.keyboard");

  private static final String RESUME = "resume";

  /** What may be asked, and why the run fails if nobody is there to answer. */
  private enum Question {
    NONE("", ""),
    START(
        "All robots have joined. Clear the floor, and press Enter to start.",
        "Real robots wait for a start, and there is no terminal to give one. Use --watch or --go."),
    TASK_START(
        "The robots are ready. Clear the floor, and press Enter to start.",
        "Real robots wait for a start, and there is no terminal to give one. Use --go."),
    REQUEST("The run is paused. Press Enter when that is done.", ""),
    TASK_REQUEST("The robots stand still. Press Enter when that is done.", ""),
    PAUSE(
        "The run was left paused. Press Enter to go on.",
        "The run was left paused, and there is no terminal to go on from. Use --watch or --go."),
    // A stray Enter must not undo an emergency stop.
    HALT(
        "The run was left under an emergency stop. When the floor is safe, type '"
            + RESUME
            + "' and press Enter.",
        "The run was left under an emergency stop, which only a person can lift. Resume it on a"
            + " terminal, or with --watch.");

    final String text;
    final String unanswerable;

    Question(String text, String unanswerable) {
      this.text = text;
      this.unanswerable = unanswerable;
    }
  }

  private final MqttRun run;
  private final Terminal terminal;
  private final boolean hasPage;
  private volatile Question asked = Question.NONE;
  private volatile boolean inputEnded;
  private boolean reading;

  OperatorPrompt(MqttRun run, Terminal terminal, boolean hasPage) {
    this.run = run;
    this.terminal = terminal;
    this.hasPage = hasPage;
  }

  /** To be called several times a second. */
  void update() {
    // Read first: every line before the end has then been acted on.
    boolean nobody = inputEnded && !hasPage;
    Question due = run.askCurrent(this::question);
    if (due != Question.NONE && nobody) {
      run.tellCurrent(
          clock -> clock.fail(due.unanswerable.isEmpty() ? clock.request() : due.unanswerable));
    } else if (due != asked) {
      asked = due;
      if (due != Question.NONE) {
        startReading();
        terminal.notice(due.text);
      }
    }
  }

  private Question question(FleetClock clock) {
    return switch (clock.mode()) {
      case READY -> clock instanceof RoundClock ? Question.START : Question.TASK_START;
      case PAUSED ->
          !clock.request().isEmpty() ? requestOf(clock) : hasPage ? Question.NONE : Question.PAUSE;
      case HALTED -> hasPage ? Question.NONE : Question.HALT;
      case JOINING, RUNNING, DONE, FAILED -> Question.NONE;
    };
  }

  private static Question requestOf(FleetClock clock) {
    return clock instanceof RoundClock ? Question.REQUEST : Question.TASK_REQUEST;
  }

  /** Only once there is a question, as a job in the background is stopped if it reads. */
  private void startReading() {
    if (reading) {
      return;
    }
    reading = true;
    try {
      if (HAS_KEYBOARD) {
        // Whatever was typed before the question is no answer to it.
        System.in.readNBytes(System.in.available());
      }
    } catch (IOException closed) {
      // The reader will find that too.
    }
    Thread reader = new Thread(this::read, "keyboard");
    reader.setDaemon(true);
    reader.start();
  }

  private void read() {
    try {
      BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        answer(asked, line.strip());
      }
    } catch (IOException | RunFailedException closed) {
      // There is no more input, or no more run.
    } finally {
      inputEnded = true;
    }
  }

  private void answer(Question question, String line) {
    if (question == Question.HALT && !line.equalsIgnoreCase(RESUME)) {
      terminal.notice(question.text);
    } else if (question != Question.NONE) {
      run.tellCurrent(
          clock -> {
            // Not if something else has come up meanwhile, such as a stop from the page.
            if (question(clock) == question) {
              clock.steer(OperatorGate::attend);
              clock.steer(OperatorGate::play);
            }
          });
    }
  }
}
