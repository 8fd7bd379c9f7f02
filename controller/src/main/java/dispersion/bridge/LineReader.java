package dispersion.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Cuts a stream into lines, and keeps no more of any than the protocol allows. */
final class LineReader {
  private final InputStream in;
  private final byte[] line = new byte[Lines.MAX_BYTES + 1];

  /** Whether the rest of a line that was too long is still coming. */
  private boolean skipping;

  LineReader(InputStream in) {
    this.in = new BufferedInputStream(in);
  }

  /**
   * Returns the next line that is not empty, or null at the end. Of one that is too long, it
   * returns one byte more than is allowed, as soon as that has come. A line that has no end is
   * dropped.
   */
  byte @Nullable [] next() throws IOException {
    int length = 0;
    for (int next = in.read(); next >= 0; next = in.read()) {
      if (next == '\n' || next == '\r') {
        skipping = false;
        if (length > 0) {
          return Arrays.copyOf(line, length);
        }
      } else if (!skipping) {
        line[length++] = (byte) next;
        if (length == line.length) {
          skipping = true;
          return line.clone();
        }
      }
    }
    return null;
  }

  /** Parses lines until the stream ends. */
  void forEachReply(boolean checksummed, Consumer<Reply> listener) throws IOException {
    for (byte[] bytes = next(); bytes != null; bytes = next()) {
      listener.accept(
          bytes.length > Lines.MAX_BYTES
              ? Lines.malformed(
                  new String(bytes, UTF_8), "is longer than %d bytes".formatted(Lines.MAX_BYTES))
              : Lines.parse(bytes, checksummed));
    }
  }
}
