package dispersion.format;

import dispersion.BadInputException;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Finds what separates a table's columns, and refuses to guess between two that would both do. */
final class Delimiters {
  static final int SAMPLE_LINES = 200;

  /** Where two leave both names clean of each other, the earlier is the rarer in names. */
  private static final List<Character> CANDIDATES = List.of('\t', ';', ',', '|');

  /** What may hold a delimiter that is none: quotes, tuples and attributes. */
  private static final Pattern SHIELDED = Pattern.compile("\"[^\"]*+\"|\\([^()]*+\\)|\\{['\"}].*+");

  private static final Pattern TRAILING_COMMENT = Pattern.compile("\\s#\\s.*+");

  private static final Pattern OTHER_COMMA = Pattern.compile("(?<!\\d),|,(?!\\d++(;|$))");

  private Delimiters() {}

  static char detect(List<String> all) {
    List<String> lines =
        all.stream().map(Text::trim).filter(line -> !line.isEmpty()).limit(SAMPLE_LINES).toList();
    for (String line : lines.subList(0, Math.min(lines.size(), Columns.MOST_TITLE_ROWS))) {
      for (char candidate : CANDIDATES) {
        if (Columns.known(split(line, candidate)).isPresent()) {
          return candidate;
        }
      }
    }
    List<String> bare = lines.stream().map(line -> SHIELDED.matcher(line).replaceAll("x")).toList();
    List<String> edges =
        bare.stream().filter(line -> !line.startsWith("#") && !line.startsWith("%")).toList();
    // A node without neighbours stands alone on its line, and says nothing of delimiters.
    List<String> several = edges.stream().filter(line -> !line.matches("[^\\s,;|]++")).toList();
    return among(several.isEmpty() ? bare : several);
  }

  private static char among(List<String> lines) {
    List<Character> usual =
        CANDIDATES.stream()
            .filter(
                candidate ->
                    2
                            * lines.stream()
                                .filter(line -> uncommented(line).indexOf(candidate) >= 0)
                                .count()
                        >= Math.max(1, lines.size()))
            .toList();
    if (usual.isEmpty()) {
      return Table.BLANKS;
    }
    if (usual.get(0) == '\t') {
      // Lists that are typed by hand mix tabs and spaces, and line up their columns with more tabs.
      boolean byHand =
          lines.stream().anyMatch(line -> !line.contains("\t") || line.contains("\t\t"));
      boolean spacesInNames =
          lines.stream().anyMatch(line -> line.contains("\t") && line.contains(" "));
      return byHand && !spacesInNames ? Table.BLANKS : '\t';
    }
    boolean hasDecimalCommas =
        usual.get(0) == ';' && lines.stream().noneMatch(line -> OTHER_COMMA.matcher(line).find());
    if (hasDecimalCommas && usual.contains(',')) {
      return ';';
    }
    List<Character> clean =
        usual.stream()
            .filter(
                candidate -> lines.stream().allMatch(line -> hasCleanNames(line, candidate, usual)))
            .toList();
    if (clean.isEmpty()) {
      throw ambiguous("'" + usual.get(0) + "'", "'" + usual.get(1) + "'");
    }
    char found = clean.get(0);
    if (lines.stream().allMatch(line -> splitsAtBlanksToo(line, found))) {
      throw ambiguous("'" + found + "'", "spaces");
    }
    return found;
  }

  private static boolean hasCleanNames(String line, char delimiter, List<Character> others) {
    return split(line, delimiter).stream()
        .limit(2)
        .noneMatch(name -> others.stream().anyMatch(other -> name.indexOf(other) >= 0));
  }

  /** As in "a b 1,5" and in "0,0 0,1". */
  private static boolean splitsAtBlanksToo(String line, char delimiter) {
    String[] words = line.split("\\s+", 3);
    Predicate<String> couldBeAName =
        word -> word.indexOf(delimiter) < 0 || word.matches("-?\\d+,-?\\d+");
    return words.length >= 2 && couldBeAName.test(words[0]) && couldBeAName.test(words[1]);
  }

  private static String uncommented(String line) {
    return TRAILING_COMMENT.matcher(line).replaceFirst("");
  }

  private static List<String> split(String line, char delimiter) {
    return List.of(line.split(Pattern.quote(String.valueOf(delimiter)), -1));
  }

  private static BadInputException ambiguous(String one, String other) {
    return new BadInputException(
        "Its columns could be separated by %s or by %s. Say which with --delimiter."
            .formatted(one, other));
  }
}
