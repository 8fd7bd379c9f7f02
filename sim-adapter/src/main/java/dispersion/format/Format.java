package dispersion.format;

import dispersion.BadInputException;
import java.util.Arrays;
import java.util.List;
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
  JSON(
      "json|lif|geojson|cyjs",
      "\\{\\s*+[\"}/]|\\[\\s*+[\\[{]",
      "node-?link|nav2|cytoscape|graphology"),
  MAP(
      "map",
      "(type\\s++\\w++\\s++)?(height|width)\\s++\\d++\\s++(height|width)\\s++\\d++\\s++map",
      "movingai"),
  RMF(
      "",
      "(---|%YAML.*+)\\s|[\"']?[\\w./-]++[\"']?\\h*+:([\\s\\h]|\\z)|-\\h++([\\[{]|\\w++:\\s|-\\h)",
      "open-?rmf|ya?ml"),
  /** As the format of a file's name or content, this stands for any table. */
  EDGES("csv|tsv", "", "edge-?list"),
  MATRIX("", "", "adjacency-?matrix"),
  ADJACENCY("adjlist", "", "adjacency-?list"),
  OPENTCS("", "", "plant-?model");

  private static final Pattern PREAMBLE =
      Pattern.compile("(?s)[\\s\\h]++|(#|//)[^\\n]*+|/\\*.*?\\*/");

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
                !name.isEmpty()
                    && name.matches(
                        "(?i)"
                            + String.join("|", format.name(), format.extensions, format.aliases)))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--format takes dot, graphml, gml, json, map, rmf, opentcs, edges, matrix or adjacency, not '%s'."
                        .formatted(name)));
  }

  static Optional<Format> ofFileName(String name) {
    return Arrays.stream(values())
        .filter(format -> !format.extensions.isEmpty())
        .filter(format -> name.matches("(?is).*\\.(" + format.extensions + ")(\\.gz)?"))
        .findFirst();
  }

  /** Throws for a file that is known to be in no format that is read. */
  static Format ofContent(String text) {
    Optional<String> root = Xml.rootOf(text);
    if (root.isPresent()) {
      return switch (root.get()) {
        case "graphml" -> GRAPHML;
        case "model" -> OPENTCS;
        default -> throw OtherFormats.xml(root.get());
      };
    }
    Format format = ofOpening(text);
    if (format != RMF && format != EDGES) {
      return format;
    }
    OtherFormats.refuseText(text);
    if (AdjacencyReader.hasColons(text)) {
      return ADJACENCY;
    }
    // A table's title may end in a colon too.
    return format == RMF && !looksLikeYaml(text) ? EDGES : format;
  }

  private static Format ofOpening(String text) {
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

  /** Most of YAML's lines hold a key, or are indented, or are items of a list. */
  private static boolean looksLikeYaml(String text) {
    List<String> lines =
        text.lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .limit(Delimiters.SAMPLE_LINES)
            .toList();
    return 2 * lines.stream().filter(line -> line.matches("(?s)[\\h-].*|.*:(\\h.*)?")).count()
        > lines.size();
  }

  void read(String text, Hints hints, Graph graph, Consumer<String> warnings) {
    switch (this) {
      case DOT -> DotReader.read(text, graph);
      case GRAPHML -> GraphMlReader.read(text, graph);
      case OPENTCS -> OpenTcsReader.read(text, graph, warnings);
      case GML -> GmlReader.read(text, graph);
      case JSON -> JsonReader.read(text, graph, warnings);
      case RMF -> RmfReader.read(text, graph, warnings);
      case MAP -> MapReader.read(text, graph);
      case MATRIX -> Matrix.require(text, hints).fill(graph, warnings);
      case ADJACENCY -> AdjacencyReader.read(text, hints, graph);
      case EDGES -> Tables.read(text, hints, graph, warnings);
    }
  }
}
