package dispersion.log;

import dispersion.BadInputException;
import dispersion.clock.Journal;
import dispersion.clock.RunState;
import dispersion.proto.Entry;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The rounds from {@code first} to {@code last}, both included. A round ends with its moves. */
public record RoundRange(long first, long last) {
  public static final RoundRange ALL = new RoundRange(1, Long.MAX_VALUE);

  private static final Pattern FORM = Pattern.compile("(\\d{1,18})?(-|\\.\\.|:)?(\\d{1,18})?");

  /** Reads {@code 7}, {@code 3-9}, {@code 3-} or {@code -9}. */
  public static RoundRange parse(String text) {
    Matcher form = FORM.matcher(text);
    if (form.matches() && (form.group(1) != null || form.group(3) != null)) {
      long first = form.group(1) == null ? 1 : Long.parseLong(form.group(1));
      long openEnd = form.group(2) == null ? first : Long.MAX_VALUE;
      long last = form.group(3) == null ? openEnd : Long.parseLong(form.group(3));
      if (first >= 1 && first <= last) {
        return new RoundRange(first, last);
      }
    }
    throw new BadInputException(
        "'%s' is no range of rounds. They count from 1, as in 7, 3-9, 3- or -9.".formatted(text));
  }

  /**
   * Passes on only the entries of these rounds. It must get each once the run state has taken it.
   */
  public Journal filter(RunState runState, Journal inside) {
    return new Journal() {
      /** The run state begins the next round as it takes a round's last entry. */
      private long round = runState.round();

      @Override
      public void append(Entry entry) {
        if (round >= first && round <= last) {
          inside.append(entry);
        }
        round = runState.round();
      }
    };
  }

  /** Brings a new run state to the start of these rounds, from a log that has been checked. */
  public void skipToStart(LogReader log, RunState runState) throws InterruptedException {
    playThrough(first - 1, log, runState, entry -> {});
  }

  /** Plays on to the end of these rounds. */
  public void playToEnd(LogReader log, RunState runState, Journal onlooker)
      throws InterruptedException {
    playThrough(last, log, runState, onlooker);
  }

  private static void playThrough(long round, LogReader log, RunState runState, Journal onlooker)
      throws InterruptedException {
    while (runState.round() <= round) {
      Entry entry = log.next();
      if (entry == null) {
        return;
      }
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      runState.apply(entry);
      onlooker.append(entry);
    }
  }
}
