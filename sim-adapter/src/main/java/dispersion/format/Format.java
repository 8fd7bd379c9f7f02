package dispersion.format;

import dispersion.BadInputException;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The kinds of track file, and how to tell them. */
public enum Format {
  DOT(
      "dot|gv",
      "(?i)(strict\\s++)?(di)?graph\\b\\s*+(\"[^\"]*+\"|[^\\s{\\[]++)?\\s*+\\{",
      "graphviz"),
  GRAPHML("graphmlz?", "<[?!]|<(\\w++:)?graphml", "xml|yed"),
  GML("gml", "((Creator|Version)\\s[^\\n]*+\\s*+){0,2}graph\\s*+\\[", "gml"),
  JSON("json|lif", "\\{\\s*+[\"}/]|\\[\\s*+[\\[{]", "node-?link"),
  MAP(
      "map",
      "(type\\s++\\w++\\s++)?(height|width)\\s++\\d++\\s++(height|width)\\s++\\d++\\s++map",
      "movingai"),
  EDGES("csv|tsv", "", "edge-?list");

  private static final Pattern PREAMBLE = Pattern.compile("(?s)\\s++|(#|//)[^\\n]*+|/\\*.*?\\*/");

  private final String extensions;
  private final String aliases;

  @SuppressWarnings("ImmutableEnumChecker") // A Pattern is immutable.
  private final Pattern opening;

  Format(String extensions, String opening, String aliases) {
    this.extensions = extensions;
    this.opening = Pattern.compile(opening);
    this.aliases = aliases;
  }

  /** By its own name, an extension, or another name that people use. */
  public static Format named(String name) {
    return Arrays.stream(values())
        .filter(
            format ->
                name.matches(
                    "(?i)" + String.join("|", format.name(), format.extensions, format.aliases)))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--format takes dot, graphml, gml, json, map or edges, not '%s'."
                        .formatted(name)));
  }

  static Optional<Format> ofFileName(String name) {
    return Arrays.stream(values())
        .filter(format -> name.matches("(?is).*\\.(" + format.extensions + ")(\\.gz)?"))
        .findFirst();
  }

  /** Whatever opens like no other format is taken for an edge list. */
  static Format ofContent(String text) {
    Matcher preamble = PREAMBLE.matcher(text);
    int start = 0;
    while (preamble.region(start, text.length()).lookingAt()) {
      start = preamble.end();
    }
    int from = start;
    return Arrays.stream(values())
        .filter(format -> format.opening.matcher(text).region(from, text.length()).lookingAt())
        .findFirst()
        .orElseThrow();
  }

  void read(String text, Hints hints, Draft draft, Consumer<String> warnings) {
    switch (this) {
      case DOT -> DotReader.read(text, draft);
      case GRAPHML -> GraphMlReader.read(text).fill(draft);
      case GML -> GmlReader.read(text).fill(draft);
      case JSON -> JsonReader.read(text).fill(draft);
      case MAP -> MapReader.read(text, draft);
      case EDGES -> EdgeListReader.read(text, hints, draft, warnings);
    }
  }
}
