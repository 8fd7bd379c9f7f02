package dispersion.device;

import java.io.IOException;
import java.io.InputStream;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A coin from the hardware generator: the parity of one byte a flip. Robots with stuck coins would
 * never end an election, so a source that fails a health test is dropped, with a notice, for the
 * operating system's generator. A sound source fails one less than once in 10^12 flips.
 */
public final class HardwareCoin {
  private static final int MOST_EQUAL_BYTES = 7;
  private static final int MOST_EQUAL_FLIPS = 48;
  private static final int WINDOW_BYTES = 512;
  private static final int MOST_OF_ONE_BYTE = 24;

  private final SecureRandom system = new SecureRandom();
  private final Consumer<String> notices;
  private final int[] windowCounts = new int[256];
  private @Nullable InputStream source;
  private int window;
  private int lastByte = -1;
  private int equalBytes;
  private int equalFlips;

  public HardwareCoin(Board board, Consumer<String> notices) {
    this.notices = notices;
    try {
      source = board.entropy();
    } catch (IOException e) {
      fallBack("cannot be opened (" + e.getMessage() + ")");
    }
  }

  public boolean flip() {
    try {
      if (source != null) {
        int next = source.read();
        if (next >= 0 && isHealthy(next)) {
          return isHeads(next);
        }
        fallBack(next < 0 ? "has run dry" : "is stuck");
      }
    } catch (IOException e) {
      fallBack("cannot be read (" + e.getMessage() + ")");
    }
    return system.nextBoolean();
  }

  /** Looks for a run of one byte, a run of one side, and one byte that comes far too often. */
  private boolean isHealthy(int next) {
    equalBytes = next == lastByte ? equalBytes + 1 : 1;
    equalFlips = isHeads(next) == isHeads(lastByte) ? equalFlips + 1 : 1;
    lastByte = next;
    if (window++ == WINDOW_BYTES) {
      window = 1;
      Arrays.fill(windowCounts, 0);
    }
    windowCounts[next]++;
    return equalBytes <= MOST_EQUAL_BYTES
        && equalFlips <= MOST_EQUAL_FLIPS
        && windowCounts[next] <= MOST_OF_ONE_BYTE;
  }

  private static boolean isHeads(int value) {
    return Integer.bitCount(value) % 2 == 1;
  }

  private void fallBack(String why) {
    source = null;
    notices.accept(
        "The hardware random generator %s, so coins come from the operating system's."
            .formatted(why));
  }
}
