package dispersion.format;

import static dispersion.algorithm.Memory.NO_PORT;
import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.format.DotLexer.Kind;
import dispersion.format.DotLexer.Token;
import dispersion.track.Point;
import dispersion.track.TrackBuilder;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads Graphviz's DOT language. A port that is a number ({@code a:0}, {@code tailport=0}) is a
 * port of the track; other ports only tell Graphviz where to draw, and are passed over.
 */
final class DotReader {
  /** A graph attribute: the nodes named after it are percent-encoded. See {@link DotWriter}. */
  static final String ENCODED_NAMES = "percent_encoded_names";

  private static final List<String> KEYWORDS =
      List.of("strict", "graph", "digraph", "subgraph", "node", "edge");

  /** A node as one end of an edge. */
  private record End(String node, String port) {}

  /** A graph or subgraph: the nodes in it, and the default ports of edges made in it. */
  private static final class Scope {
    final Set<String> nodes = new LinkedHashSet<>();
    final Map<String, Scope> subgraphs = new HashMap<>();
    final Map<String, String> edgeDefaults = new HashMap<>();
    final @Nullable Scope outer;
    final int depth;

    Scope(@Nullable Scope outer) {
      this.outer = outer;
      depth = outer == null ? 0 : outer.depth + 1;
      if (outer != null) {
        edgeDefaults.putAll(outer.edgeDefaults);
      }
    }
  }

  private final DotLexer lexer;
  private final Graph graph;
  private final Set<String> joined = new HashSet<>();
  private Token token;
  private boolean strict;
  private boolean directed;
  private boolean encodedNames;
  private long edgesWritten;

  private DotReader(String text, Graph graph) {
    this.lexer = new DotLexer(text);
    this.graph = graph;
    token = lexer.next();
  }

  static void read(String text, Graph graph) {
    new DotReader(text, graph).graph();
  }

  private void graph() {
    strict = acceptKeyword("strict");
    directed = acceptKeyword("digraph");
    if (!directed && !acceptKeyword("graph")) {
      throw expected("'graph' or 'digraph'");
    }
    if (atName()) {
      name("the graph's name");
    }
    body(new Scope(null));
    accept(";");
    if (token.kind() != Kind.END) {
      throw expected("the end of the file, as a track is one graph");
    }
  }

  private void body(Scope scope) {
    if (scope.depth > Tracks.MAX_DEPTH) {
      throw SyntaxException.tooDeep(token.line());
    }
    require("{");
    while (!accept("}")) {
      statement(scope);
      accept(";");
    }
  }

  private void statement(Scope scope) {
    if (acceptKeyword("edge")) {
      Map<String, String> defaults = requireAttributes();
      defaults.keySet().retainAll(Set.of("tailport", "headport", "dir"));
      scope.edgeDefaults.putAll(defaults);
    } else if (acceptKeyword("node") || acceptKeyword("graph")) {
      requireAttributes();
    } else if (atSubgraph()) {
      chain(scope, subgraph(scope), false);
    } else {
      String name = name("a node, a subgraph or '}'");
      if (accept("=")) {
        encodedNames |= name("a value").equals("true") && name.equals(ENCODED_NAMES);
      } else {
        chain(scope, nodeList(scope, name), true);
      }
    }
  }

  /** The rest of a statement that began with nodes or a subgraph. */
  private void chain(Scope scope, Supplier<List<End>> first, boolean firstIsNodeList) {
    List<Supplier<List<End>>> operands = new ArrayList<>(List.of(first));
    while (token.is("--") || token.is("->")) {
      require(directed ? "->" : "--");
      operands.add(atSubgraph() ? subgraph(scope) : nodeList(scope, name("a node or a subgraph")));
    }
    int line = token.line();
    Map<String, String> attributes = attributes();
    String position = attributes.get("pos");
    if (operands.size() == 1 && firstIsNodeList && position != null && !position.isBlank()) {
      first.get().forEach(end -> graph.position(end.node(), point(position, line)));
    }
    scope.edgeDefaults.forEach(attributes::putIfAbsent);
    for (int i = 1; i < operands.size(); i++) {
      List<End> tails = operands.get(i - 1).get();
      List<End> heads = operands.get(i).get();
      // Counted before they are made: two large subgraphs ask for their product.
      edgesWritten += (long) tails.size() * heads.size() + tails.size() + heads.size();
      if (edgesWritten > 6L * TrackBuilder.MAX_EDGES) {
        throw new SyntaxException(line, "this makes more edges than a track may have.");
      }
      for (End tail : tails) {
        heads.forEach(head -> edge(tail, head, attributes, line));
      }
    }
  }

  private void edge(End tail, End head, Map<String, String> attributes, int line) {
    boolean swap = !directed && tail.node().compareTo(head.node()) > 0;
    if (strict && graph.onlyCounts()) {
      graph.arc(tail.node(), NO_PORT, head.node(), NO_PORT);
      return;
    }
    // No name holds a NUL, as a file with one is refused.
    if (strict
        && !joined.add(
            swap ? head.node() + '\0' + tail.node() : tail.node() + '\0' + head.node())) {
      return;
    }
    int tailPort = port(tail, attributes.getOrDefault("tailport", ""), line);
    int headPort = port(head, attributes.getOrDefault("headport", ""), line);
    if (directed && !List.of("both", "none").contains(attributes.getOrDefault("dir", ""))) {
      graph.arc(tail.node(), tailPort, head.node(), headPort);
    } else {
      graph.edge(tail.node(), tailPort, head.node(), headPort);
    }
  }

  private static int port(End end, String attribute, int line) {
    String port = end.port().isEmpty() ? attribute : end.port();
    int compass = port.indexOf(':');
    String digits = (compass < 0 ? port : port.substring(0, compass)).strip();
    return !digits.isEmpty() && digits.matches("-?\\d+") ? Numbers.port(digits, line) : NO_PORT;
  }

  private static Point point(String position, int line) {
    String[] parts = position.replace("!", "").split(",", -1);
    if (parts.length != 2 && parts.length != 3) {
      throw SyntaxException.expected(line, "pos=\"x,y\"", SyntaxException.quote(position));
    }
    return new Point(Numbers.coordinate(parts[0], line), Numbers.coordinate(parts[1], line));
  }

  private Supplier<List<End>> nodeList(Scope scope, String first) {
    List<End> ends = new ArrayList<>(List.of(end(scope, first)));
    while (accept(",")) {
      ends.add(end(scope, name("a node")));
    }
    return () -> ends;
  }

  private String decoded(String name) {
    try {
      return encodedNames ? URLDecoder.decode(name, UTF_8) : name;
    } catch (IllegalArgumentException e) {
      throw SyntaxException.expected(
          token.line(), "a percent-encoded name", SyntaxException.quote(name));
    }
  }

  private End end(Scope scope, String written) {
    String node = decoded(written);
    graph.node(node);
    Scope holder = scope;
    while (holder.outer != null && holder.nodes.add(node)) {
      holder = holder.outer;
    }
    String port = accept(":") ? name("a port") : "";
    if (accept(":")) {
      name("a compass point");
    }
    return new End(node, port);
  }

  /** As in Graphviz, a subgraph stands for its nodes, oldest first. */
  private Supplier<List<End>> subgraph(Scope outer) {
    Scope scope =
        acceptKeyword("subgraph") && atName()
            ? outer.subgraphs.computeIfAbsent(name("a name"), unused -> new Scope(outer))
            : new Scope(outer);
    body(scope);
    return () ->
        scope.nodes.stream()
            .sorted(Comparator.comparing(graph::node))
            .map(node -> new End(node, ""))
            .toList();
  }

  private Map<String, String> requireAttributes() {
    if (!token.is("[")) {
      throw expected("'['");
    }
    return attributes();
  }

  private Map<String, String> attributes() {
    Map<String, String> attributes = new HashMap<>();
    while (accept("[")) {
      while (!accept("]")) {
        String key = name("an attribute or ']'");
        require("=");
        attributes.put(key, name("a value"));
        if (!accept(",")) {
          accept(";");
        }
      }
    }
    return attributes;
  }

  private String name(String wanted) {
    if (!atName()) {
      throw expected(wanted);
    }
    Token first = advance();
    if (first.kind() != Kind.QUOTED || !token.is("+")) {
      return first.text();
    }
    StringBuilder name = new StringBuilder(first.text());
    while (accept("+")) {
      if (token.kind() != Kind.QUOTED) {
        throw expected("a quoted string after '+'");
      }
      name.append(advance().text());
    }
    return name.toString();
  }

  private boolean atName() {
    return token.kind() == Kind.QUOTED
        || (token.kind() == Kind.WORD && KEYWORDS.stream().noneMatch(token::isKeyword));
  }

  private boolean atSubgraph() {
    return token.is("{") || token.isKeyword("subgraph");
  }

  private void require(String symbol) {
    if (!accept(symbol)) {
      throw expected("'" + symbol + "'");
    }
  }

  private boolean accept(String symbol) {
    return advanceIf(token.is(symbol));
  }

  private boolean acceptKeyword(String keyword) {
    return advanceIf(token.isKeyword(keyword));
  }

  private boolean advanceIf(boolean wanted) {
    if (wanted) {
      advance();
    }
    return wanted;
  }

  private Token advance() {
    Token taken = token;
    token = lexer.next();
    return taken;
  }

  private SyntaxException expected(String wanted) {
    return SyntaxException.expected(token.line(), wanted, token.describe());
  }
}
