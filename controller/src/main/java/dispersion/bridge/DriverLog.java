package dispersion.bridge;

import java.util.function.Consumer;

/** Passes on a driver's comments and stray lines, but not a flood of them. */
final class DriverLog {
  private static final int WINDOW_MILLIS = 10_000;
  private static final int MOST_IN_WINDOW = 30;

  private final Consumer<String> notices;
  private long windowEndsAtMillis = Long.MIN_VALUE;
  private long inWindow;
  private String last = "";

  DriverLog(Consumer<String> notices) {
    this.notices = notices;
  }

  void note(Reply reply, long nowMillis) {
    if (reply instanceof Reply.Comment comment) {
      say("The driver says: " + comment.text(), nowMillis);
    } else if (reply instanceof Reply.Malformed malformed) {
      say("Ignored from the driver: %s.".formatted(malformed.problem()), nowMillis);
    }
  }

  private synchronized void say(String text, long nowMillis) {
    if (text.equals(last)) {
      return;
    }
    last = text;
    if (nowMillis >= windowEndsAtMillis) {
      windowEndsAtMillis = nowMillis + WINDOW_MILLIS;
      inWindow = 0;
    }
    if (++inWindow <= MOST_IN_WINDOW) {
      notices.accept(text);
    } else if (inWindow == MOST_IN_WINDOW + 1) {
      notices.accept("The driver says more than is shown here.");
    }
  }
}
