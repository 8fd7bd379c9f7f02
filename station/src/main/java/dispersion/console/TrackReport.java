package dispersion.console;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.floor.Floor;
import dispersion.track.Tokens;
import dispersion.track.Track;
import org.jspecify.annotations.Nullable;

/** The size of a track and of its floor, and where its ports lead. */
public final class TrackReport {
  private final String title;
  private final boolean listsPorts;
  private final boolean json;

  public TrackReport(String title, boolean listsPorts, boolean json) {
    this.title = title;
    this.listsPorts = listsPorts;
    this.json = json;
  }

  public void print(Track track, int start, @Nullable Floor floor, Terminal terminal) {
    int reachable = track.reachableFrom(start).length;
    if (json) {
      ObjectNode description =
          JsonNodeFactory.instance
              .objectNode()
              .put("nodes", track.nodeCount())
              .put("edges", track.edgeCount())
              .put("reachable", reachable)
              .put("maxDegree", track.maxDegree())
              .put("root", track.name(start));
      if (floor != null) {
        description
            .put("floorWidth", toCentimetre(floor.extent().width()))
            .put("floorDepth", toCentimetre(floor.extent().depth()))
            .put("tapeMetres", toCentimetre(floor.tapeMetres()))
            .put("tags", floor.tags().size());
      }
      terminal.print(description);
      return;
    }
    terminal.print(title);
    terminal.print(RunReport.row("nodes", "%,d".formatted(track.nodeCount())));
    terminal.print(RunReport.row("edges", "%,d".formatted(track.edgeCount())));
    terminal.print(
        RunReport.row("reachable", "%,d from '%s'".formatted(reachable, track.name(start))));
    terminal.print(RunReport.row("degree", "%,d at most".formatted(track.maxDegree())));
    if (floor != null) {
      terminal.print(
          RunReport.row(
              "floor",
              "%.2f x %.2f m, %.0f m of tape, %,d tags"
                  .formatted(
                      floor.extent().width(),
                      floor.extent().depth(),
                      Math.ceil(floor.tapeMetres()),
                      floor.tags().size())));
    }
    if (listsPorts) {
      listPorts(track, terminal);
    }
  }

  private static double toCentimetre(double metres) {
    return Math.round(metres * 100) / 100.0;
  }

  private static void listPorts(Track track, Terminal terminal) {
    Tokens tokens = new Tokens(track);
    for (int node = 0; node < track.nodeCount(); node++) {
      terminal.print("\n%s (token %08x)".formatted(track.name(node), tokens.of(node)));
      for (int port = 0; port < track.degree(node); port++) {
        terminal.print(
            "  port %d to port %d of %s"
                .formatted(
                    port, track.entryPort(node, port), track.name(track.neighbour(node, port))));
      }
    }
  }
}
