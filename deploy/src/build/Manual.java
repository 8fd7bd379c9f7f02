import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Makes a copy of the manual that needs no checkout around it, for the archive and the packages.
 * Its arguments are the checkout's top folder and the folder to fill.
 */
class Manual {
  /** Where the copy keeps what the pages link to elsewhere in the checkout. */
  private static final String LINKED = "files";

  /** Only the checkout has this README. */
  private static final Pattern README_LINK =
      Pattern.compile("\\[([^]]*)]\\(\\.\\./README\\.md[^)]*\\)");

  private static final Pattern OUTWARD_LINK = Pattern.compile("]\\(\\.\\./([^)#]+)");

  /** An installed command is on the PATH, and not in the current folder. */
  private static final Pattern CHECKOUT_LAUNCHER =
      Pattern.compile("(?m)^( *(?:\\$ )?(?:\\w+=\\S+ )*)\\./(?=dispersion)");

  public static void main(String[] args) throws IOException {
    Path checkout = Path.of(args[0]);
    Path manual = Path.of(args[1]);
    delete(manual);
    copy(checkout.resolve("docs"), manual);
    try (Stream<Path> files = Files.list(manual)) {
      for (Path page : files.filter(file -> file.toString().endsWith(".md")).toList()) {
        String text = README_LINK.matcher(Files.readString(page)).replaceAll("$1");
        for (MatchResult link : OUTWARD_LINK.matcher(text).results().toList()) {
          copy(checkout.resolve(link.group(1)), manual.resolve(LINKED).resolve(link.group(1)));
        }
        text = OUTWARD_LINK.matcher(text).replaceAll("](" + LINKED + "/$1");
        Files.writeString(page, CHECKOUT_LAUNCHER.matcher(text).replaceAll("$1"));
      }
    }
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = to.resolve(from.relativize(file));
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy, StandardCopyOption.REPLACE_EXISTING);
      }
    }
  }

  /** A page that has left the manual must not stay behind from an earlier build. */
  private static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
