package dispersion.rig;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** Finds the outside programs that some tests need. */
public final class Programs {
  private Programs() {}

  /** Returns the first of these on the PATH. Without one, the test is skipped, or fails in CI. */
  public static Path require(String... names) {
    // Debian puts servers in /usr/sbin, which is not on every user's PATH.
    String[] folders =
        (System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator, -1);
    Optional<Path> found =
        Arrays.stream(names)
            .flatMap(name -> Arrays.stream(folders).map(folder -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    String missing = names[0] + " is not installed";
    assumeTrue(found.isPresent() || System.getenv("CI") != null, missing);
    return found.orElseThrow(
        () -> new AssertionError(missing + ", and CI must not skip its tests"));
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
