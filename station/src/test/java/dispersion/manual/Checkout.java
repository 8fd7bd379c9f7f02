package dispersion.manual;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Where the manual is, as seen from this module's folder. */
final class Checkout {
  static final Path TOP = Path.of("..");

  private Checkout() {}

  static List<Path> pages() throws IOException {
    return Stream.concat(
            Stream.of(TOP.resolve("README.md")), Links.pagesUnder(TOP.resolve("docs")).stream())
        .toList();
  }
}
