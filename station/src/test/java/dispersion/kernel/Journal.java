package dispersion.kernel;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The robot's lines in the guest's journal from some moment on, as its console has them. */
final class Journal {
  private static final Duration GLANCE = Duration.ofMillis(200);
  private static final Pattern LINE = Pattern.compile("dispersion-robot\\[\\d+]: (.*)\\R");

  private final VirtualPi pi;
  private final Path console;
  private final int start;

  Journal(VirtualPi pi, Path console) throws IOException {
    this.pi = pi;
    this.console = console;
    start = (int) Files.size(console);
  }

  List<String> lines() throws IOException {
    String text = Files.readString(console, StandardCharsets.ISO_8859_1).substring(start);
    return LINE.matcher(text).results().map(line -> line.group(1)).toList();
  }

  /** Waits for a line with that text, and returns it. */
  String await(String text) throws Exception {
    while (true) {
      Optional<String> found = lines().stream().filter(line -> line.contains(text)).findFirst();
      if (found.isPresent()) {
        return found.get();
      }
      pi.letPass(GLANCE);
    }
  }
}
