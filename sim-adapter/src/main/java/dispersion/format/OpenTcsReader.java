package dispersion.format;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** Reads the points and paths of an openTCS plant model. Its lengths are millimetres. */
final class OpenTcsReader {
  private static final double MILLIMETRES_A_METRE = 1_000;

  private record Ends(String from, String to) {}

  private final DeclaredGraph declaredGraph;
  private final boolean keepsPaths;

  /** The paths that may be driven backward too, and the ends of all. */
  private final List<DeclaredGraph.Link> reversible = new ArrayList<>();

  private final Set<Ends> paths = new HashSet<>();
  private int closedPaths;

  private OpenTcsReader(Graph graph) {
    declaredGraph = new DeclaredGraph(graph);
    declaredGraph.directed = true;
    keepsPaths = !graph.onlyCounts();
  }

  static void read(String text, Graph graph, Consumer<String> warnings) {
    OpenTcsReader reader = new OpenTcsReader(graph);
    Xml.read(text, "model", xml -> xml.children(name -> reader.element(name, xml)));
    if (reader.declaredGraph.nodeCount() == 0) {
      throw OtherFormats.xml("model");
    }
    // Two opposite paths make one edge, as in any directed file.
    for (DeclaredGraph.Link path : reader.reversible) {
      path.directed =
          reader.paths.contains(new Ends(requireNonNull(path.target), requireNonNull(path.source)));
    }
    reader.declaredGraph.finish();
    if (reader.closedPaths > 0) {
      warnings.accept(
          "Paths that are locked, or allow no speed, are left out: %d of them."
              .formatted(reader.closedPaths));
    }
  }

  private void element(String name, Xml xml) throws XMLStreamException {
    if (name.equals("point")) {
      DeclaredGraph.Item point = declaredGraph.node(xml.attribute("name"), xml.line());
      point.x = metres(xml, "positionX", "xPosition");
      point.y = metres(xml, "positionY", "yPosition");
    } else if (name.equals("path")) {
      path(xml);
    }
    xml.skip();
  }

  /** Older models have the second name. */
  private static @Nullable Double metres(Xml xml, String name, String olderName) {
    String value = xml.attribute(name, xml.attribute(olderName, ""));
    return value.isEmpty() ? null : Numbers.coordinate(value, xml.line()) / MILLIMETRES_A_METRE;
  }

  private void path(Xml xml) {
    boolean forward = !xml.attribute("maxVelocity", "").equals("0");
    boolean backward = xml.number("maxReverseVelocity") != 0;
    if (xml.attribute("locked", "").equals("true") || !(forward || backward)) {
      closedPaths++;
      return;
    }
    Ends ends =
        new Ends(
            Text.name(xml.attribute("sourcePoint", "")),
            Text.name(xml.attribute("destinationPoint", "")));
    DeclaredGraph.Link path = declaredGraph.edge(xml.line());
    path.source = ends.from();
    path.target = ends.to();
    if (keepsPaths) {
      paths.add(ends);
      if (forward && backward) {
        reversible.add(path);
      }
    }
  }
}
