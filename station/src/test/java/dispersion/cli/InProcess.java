package dispersion.cli;

import dispersion.command.Shell;
import dispersion.rig.Ended;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.stream.Stream;

/** Runs the {@code dispersion} command in the test's JVM. */
public final class InProcess {
  private InProcess() {}

  /** Words are split at spaces. {@code more} are passed as they are. */
  public static Ended dispersion(String words, Object... more) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] arguments =
        Stream.concat(
                Arrays.stream(words.split(" ", -1)), Arrays.stream(more).map(Object::toString))
            .toArray(String[]::new);
    int status = Shell.run(new Dispersion(), new PrintWriter(out), new PrintWriter(err), arguments);
    return new Ended(status, out.toString(), err.toString());
  }
}
