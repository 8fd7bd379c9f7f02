package dispersion.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import javax.tools.ToolProvider;

/** Compiles source that a test has written, against the tests' own class path. */
public final class Javac {
  private Javac() {}

  /** Puts the classes in the folder, and fails the test unless the source compiles. */
  public static void compile(Path source, Path folder) {
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                null,
                null,
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                folder.toString(),
                source.toString());
    assertThat(status).as("javac's status for " + source.getFileName()).isZero();
  }
}
