package dispersion.workshop;

import static java.util.Objects.requireNonNullElse;

import dispersion.command.Shell;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Locale;

/** A person at a terminal. */
public record Dialogue(BufferedReader in, PrintWriter out) {
  public void say(String text) {
    out.println(Shell.printable(text));
  }

  /** Returns the answer in lower case, and "q" at the end of input. */
  public String ask(String question) {
    out.print(Shell.printable(question) + " ");
    out.flush();
    try {
      return requireNonNullElse(in.readLine(), "q").strip().toLowerCase(Locale.ROOT);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
