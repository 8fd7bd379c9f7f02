package dispersion.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the dead links of Markdown pages. It uses only the JDK, so that {@code .ci/archive} can run
 * this file as a program on what has been packed.
 */
final class Links {
  private static final Pattern CODE_BLOCK = Pattern.compile("(?ms)^ *```.*?^ *```");
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ +(.*)$");

  private Links() {}

  /** Checks each folder that is named, and exits with 1 if any has a dead link or no page. */
  public static void main(String[] folders) throws IOException {
    boolean sound = true;
    for (String name : folders) {
      Path folder = Path.of(name);
      List<Path> pages = pagesUnder(folder);
      List<String> dead = dead(folder, pages);
      dead.forEach(System.err::println);
      System.out.println(name + ": " + pages.size() + " pages, " + dead.size() + " dead links");
      sound &= !pages.isEmpty() && dead.isEmpty();
    }
    System.exit(sound ? 0 : 1);
  }

  static List<Path> pagesUnder(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Links::isPage).sorted().toList();
    }
  }

  /** The links that lead out of the top folder, to no file, or to no heading. */
  static List<String> dead(Path top, List<Path> pages) throws IOException {
    List<String> dead = new ArrayList<>();
    for (Path page : pages) {
      for (MatchResult link : LINK.matcher(prose(page)).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        String anchor = link.group(2);
        boolean alive =
            isInside(top, target)
                && Files.exists(target)
                && (anchor == null || (isPage(target) && anchors(target).contains(anchor)));
        if (!alive) {
          dead.add(
              top.relativize(page) + ": " + link.group(1) + (anchor == null ? "" : "#" + anchor));
        }
      }
    }
    return dead;
  }

  /** Names each heading as GitHub does, which numbers those that repeat. */
  private static Set<String> anchors(Path page) throws IOException {
    Set<String> anchors = new HashSet<>();
    for (MatchResult heading : HEADING.matcher(prose(page)).results().toList()) {
      String words = heading.group(1).strip().toLowerCase(Locale.ROOT);
      String name = words.replaceAll("[^\\p{L}\\p{N} _-]", "").replace(' ', '-');
      String anchor = name;
      for (int repeat = 1; !anchors.add(anchor); repeat++) {
        anchor = name + "-" + repeat;
      }
    }
    return anchors;
  }

  private static String prose(Path page) throws IOException {
    return CODE_BLOCK.matcher(Files.readString(page)).replaceAll("");
  }

  private static boolean isInside(Path top, Path file) {
    return file.toAbsolutePath().normalize().startsWith(top.toAbsolutePath().normalize());
  }

  private static boolean isPage(Path file) {
    return file.toString().endsWith(".md");
  }
}
