package dispersion.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dispersion.command.Shell;
import dispersion.track.Tokens;
import dispersion.track.Track;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "track",
    description = "Describe a track.",
    footer = {"%nExample:", "  dispersion track examples/lab.dot --ports"})
final class TrackCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin TrackOptions source;

  @Option(
      names = "--root",
      paramLabel = "NAME",
      description = "The node on which robots start. Default: the first.")
  @Nullable String root;

  @Option(names = "--ports", description = "List each node's token, and where its ports lead.")
  boolean ports;

  @Option(names = "--json", description = "Print the description as one JSON object.")
  boolean json;

  @Override
  public Integer call() {
    try (Terminal terminal = new Terminal(spec)) {
      Track track = source.open(terminal);
      int start = root == null ? 0 : track.node(root);
      ScenarioOptions.warnIfDisconnected(track, start, terminal);
      describe(track, start, terminal);
      return Shell.DONE;
    }
  }

  private void describe(Track track, int start, Terminal terminal) {
    int reachable = track.reachableFrom(start).length;
    if (json) {
      terminal.print(
          JsonNodeFactory.instance
              .objectNode()
              .put("nodes", track.nodeCount())
              .put("edges", track.edgeCount())
              .put("reachable", reachable)
              .put("maxDegree", track.maxDegree())
              .put("root", track.name(start)));
      return;
    }
    terminal.print(source.track);
    terminal.print(Report.row("nodes", "%,d".formatted(track.nodeCount())));
    terminal.print(Report.row("edges", "%,d".formatted(track.edgeCount())));
    terminal.print(
        Report.row("reachable", "%,d from '%s'".formatted(reachable, track.name(start))));
    terminal.print(Report.row("degree", "%,d at most".formatted(track.maxDegree())));
    if (ports) {
      listPorts(track, terminal);
    }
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
