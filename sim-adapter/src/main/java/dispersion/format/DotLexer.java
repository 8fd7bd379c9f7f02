package dispersion.format;

import java.util.function.IntPredicate;

/** Cuts DOT text into tokens. */
final class DotLexer {
  enum Kind {
    /** An unquoted name or number, which may be a keyword. */
    WORD,
    /** A quoted or HTML name. */
    QUOTED,
    SYMBOL,
    END
  }

  record Token(Kind kind, String text, int line) {
    boolean is(String symbol) {
      return kind == Kind.SYMBOL && text.equals(symbol);
    }

    boolean isKeyword(String keyword) {
      return kind == Kind.WORD && text.equalsIgnoreCase(keyword);
    }

    String describe() {
      return kind == Kind.END ? "the end of the file" : SyntaxException.quote(text);
    }
  }

  private final String text;
  private int at;
  private int line = 1;

  DotLexer(String text) {
    this.text = text;
  }

  Token next() {
    skipBlanksAndComments();
    int startLine = line;
    if (at == text.length()) {
      return new Token(Kind.END, "", line);
    }
    char first = peek(0);
    if (first == '"') {
      return new Token(Kind.QUOTED, quoted(), startLine);
    }
    if (first == '<') {
      return new Token(Kind.QUOTED, html(), startLine);
    }
    int start = at;
    if (first == '-' && (peek(1) == '-' || peek(1) == '>')) {
      at += 2;
      return new Token(Kind.SYMBOL, text.substring(start, at), line);
    }
    if (isLetter(first)) {
      skipWhile(c -> isLetter(c) || isDigit(c));
    } else if (!number()) {
      at++;
      return new Token(Kind.SYMBOL, String.valueOf(first), line);
    }
    return new Token(Kind.WORD, text.substring(start, at), line);
  }

  private boolean number() {
    int start = at;
    int sign = peek(0) == '-' ? 1 : 0;
    if (!isDigit(peek(sign)) && !(peek(sign) == '.' && isDigit(peek(sign + 1)))) {
      return false;
    }
    at += sign;
    skipWhile(DotLexer::isDigit);
    if (peek(0) == '.') {
      at++;
      skipWhile(DotLexer::isDigit);
    }
    // Graphviz warns, and reads 1a as two nodes. Nobody means that.
    if (isLetter(peek(0)) || peek(0) == '.') {
      skipWhile(c -> isLetter(c) || isDigit(c) || c == '.');
      throw new SyntaxException(
          line,
          "expected quotes around %s, a name that starts with a digit."
              .formatted(SyntaxException.quote(text.substring(start, at))));
    }
    return true;
  }

  /** Only \" and a backslash before a line break are escapes; \\ stays two characters. */
  private String quoted() {
    int startLine = line;
    StringBuilder content = new StringBuilder();
    for (at++; peek(0) != '"'; ) {
      if (at >= text.length()) {
        throw new SyntaxException(startLine, "expected a closing quote for the one on this line.");
      }
      char c = take();
      if (c == '\\' && peek(0) == '"') {
        content.append(take());
      } else if (c == '\\' && peek(0) == '\\') {
        content.append(c).append(take());
      } else if (c == '\\' && peek(0) == '\n') {
        take();
      } else {
        content.append(c);
      }
    }
    at++;
    return content.toString();
  }

  private String html() {
    int startLine = line;
    int start = ++at;
    for (int depth = 1; depth > 0; ) {
      if (at == text.length()) {
        throw new SyntaxException(startLine, "expected a closing '>' for the '<' on this line.");
      }
      char c = take();
      if (c == '<') {
        depth++;
      } else if (c == '>') {
        depth--;
      }
    }
    return text.substring(start, at - 1);
  }

  private void skipBlanksAndComments() {
    while (at < text.length()) {
      char c = peek(0);
      if (isBlank(c)) {
        take();
      } else if (c == '#' || (c == '/' && peek(1) == '/')) {
        skipWhile(each -> each != '\n');
      } else if (c == '/' && peek(1) == '*') {
        int end = text.indexOf("*/", at + 2);
        if (end < 0) {
          throw new SyntaxException(line, "expected '*/' to close the comment on this line.");
        }
        while (at < end + 2) {
          take();
        }
      } else {
        return;
      }
    }
  }

  private void skipWhile(IntPredicate wanted) {
    while (at < text.length() && wanted.test(peek(0))) {
      at++;
    }
  }

  private char take() {
    char c = text.charAt(at++);
    if (c == '\n') {
      line++;
    }
    return c;
  }

  private char peek(int ahead) {
    return at + ahead < text.length() ? text.charAt(at + ahead) : '\0';
  }

  private static boolean isBlank(int c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isLetter(int c) {
    return c == '_' || (c > Byte.MAX_VALUE ? !isBlank(c) : Character.isLetter(c));
  }
}
