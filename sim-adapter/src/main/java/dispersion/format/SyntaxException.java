package dispersion.format;

/** A fault at one line of a track file. {@link Tracks} adds the file's name. */
final class SyntaxException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int line;

  SyntaxException(int line, String message) {
    super(message);
    this.line = line;
  }

  static SyntaxException expected(int line, String expected, String found) {
    return new SyntaxException(line, "expected %s, but found %s.".formatted(expected, found));
  }

  static SyntaxException tooDeep(int line) {
    return new SyntaxException(
        line, "this is nested more than %d deep.".formatted(Tracks.MAX_DEPTH));
  }

  /** Quotes a piece of the file, cut to a readable length. */
  static String quote(String text) {
    int limit = 40;
    return "'" + (text.length() > limit ? text.substring(0, limit) + "…" : text) + "'";
  }

  int line() {
    return line;
  }
}
