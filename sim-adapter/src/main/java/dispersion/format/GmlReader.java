package dispersion.format;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads GML: keys, each followed by a number, a string or a list in brackets. */
final class GmlReader {
  private static final Pattern TOKEN =
      Pattern.compile("\\s++|#[^\\n]*+|(\"[^\"]*+\"?|[\\[\\]]|[^\\s\\[\\]\"]++)");
  private static final Pattern KEY = Pattern.compile("[\\p{L}_][\\p{L}\\w.-]*+");
  private static final Pattern ENTITY =
      Pattern.compile("&(?:#(\\d{1,6})|#x(\\p{XDigit}{1,5})|(amp|lt|gt|quot|apos));");
  private static final Map<String, String> ENTITIES =
      Map.of("amp", "&", "lt", "<", "gt", ">", "quot", "\"", "apos", "'");

  private final String text;
  private final Matcher tokens;
  private final DeclaredGraph declaredGraph;

  /** Empty at the end of the file. */
  private String token = "";

  private int line = 1;
  private int counted;
  private int depth;
  private boolean yPointsDown;
  private boolean sawGraph;

  private GmlReader(String text, Graph graph) {
    declaredGraph = new DeclaredGraph(graph);
    this.text = text;
    tokens = TOKEN.matcher(text);
    advance();
  }

  static void read(String text, Graph graph) {
    GmlReader reader = new GmlReader(text, graph);
    while (!reader.token.isEmpty()) {
      reader.topLevel(reader.key());
    }
    reader.declaredGraph.finish();
  }

  private void topLevel(String key) {
    if (!key.equals("graph")) {
      yPointsDown |= value().equals("yFiles");
      return;
    }
    if (sawGraph) {
      throw SyntaxException.expected(line, "one graph, as a track is one", "a second");
    }
    sawGraph = true;
    list(
        inner -> {
          switch (inner) {
            case "node" -> node();
            case "edge" -> edge();
            case "directed" -> declaredGraph.directed = value().equals("1");
            default -> value();
          }
        });
  }

  private void node() {
    int start = line;
    Map<String, String> values = new LinkedHashMap<>();
    List<String> pos = new ArrayList<>();
    list(
        key -> {
          if (List.of("graphics", "pos", "position").contains(key) && token.equals("[")) {
            list(inner -> values.put(inner, value()));
          } else if (key.equals("pos") || key.equals("position")) {
            // networkx repeats the key for each number, or writes them all in one string.
            pos.addAll(List.of(value().replaceAll("[\\[\\]()!,]", " ").strip().split("\\s++", -1)));
          } else {
            values.put(key, value());
          }
        });
    if (pos.size() >= 2 && pos.stream().allMatch(Numbers::isDecimal)) {
      values.putIfAbsent("x", pos.get(0));
      values.putIfAbsent("y", pos.get(1));
    }
    DeclaredGraph.Item node = declaredGraph.node(values.get("id"), start);
    values.forEach((key, value) -> node.set(key, value, start));
    node.isGroup = values.containsKey("isGroup");
    if (yPointsDown && node.y != null) {
      node.y = -node.y;
    }
  }

  private void edge() {
    DeclaredGraph.Link edge = declaredGraph.edge(line);
    list(key -> edge.set(key, value()));
  }

  /** {@code entry} is given each key, and must read its value. */
  private void list(Consumer<String> entry) {
    if (!token.equals("[")) {
      throw expected("'['");
    }
    if (++depth > Tracks.MAX_DEPTH) {
      throw SyntaxException.tooDeep(line);
    }
    for (advance(); !token.equals("]"); ) {
      entry.accept(key());
    }
    depth--;
    advance();
  }

  private String key() {
    if (!KEY.matcher(token).matches()) {
      throw expected(depth == 0 ? "a key" : "a key or ']'");
    }
    return advance();
  }

  /** A list counts as the empty string. */
  private String value() {
    if (token.equals("[")) {
      list(key -> value());
      return "";
    }
    if (token.isEmpty() || token.equals("]")) {
      throw expected("a value");
    }
    if (!token.startsWith("\"")) {
      return advance();
    }
    if (token.length() < 2 || !token.endsWith("\"")) {
      throw new SyntaxException(line, "expected a closing quote for the one on this line.");
    }
    String quoted = advance();
    return ENTITY
        .matcher(quoted.substring(1, quoted.length() - 1))
        .replaceAll(entity -> Matcher.quoteReplacement(character(entity)));
  }

  private static String character(MatchResult entity) {
    if (entity.group(3) != null) {
      return requireNonNull(ENTITIES.get(entity.group(3)));
    }
    return Character.toString(
        entity.group(1) != null
            ? Integer.parseInt(entity.group(1))
            : Integer.parseInt(entity.group(2), 16));
  }

  private String advance() {
    String taken = token;
    token = "";
    while (token.isEmpty() && tokens.find()) {
      token = requireNonNullElse(tokens.group(1), "");
      for (; counted < tokens.start(); counted++) {
        line += text.charAt(counted) == '\n' ? 1 : 0;
      }
    }
    return taken;
  }

  private SyntaxException expected(String wanted) {
    return SyntaxException.expected(
        line, wanted, token.isEmpty() ? "the end of the file" : SyntaxException.quote(token));
  }
}
