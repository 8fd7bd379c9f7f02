package dispersion.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.BadInputException;
import dispersion.command.Shell;
import dispersion.console.Terminal;
import dispersion.design.Designer;
import dispersion.design.DotFile;
import dispersion.design.TrackImport;
import dispersion.floor.Room;
import dispersion.sheet.Sheet;
import dispersion.track.Track;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "design",
    description = "Draw a track for a room, on a page that checks it as you draw.",
    footer = {
      "%nA TRACK that ends in .dot or .gv is the file that is saved, and need not exist yet.",
      "%nExamples:",
      "  dispersion design room.dot --room 5x4",
      "  dispersion design grid:3x2 --save room.dot"
    })
final class DesignCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin TrackOptions source;

  @Option(names = "--save", paramLabel = "FILE", description = "The new DOT file that Save writes.")
  @Nullable Path save;

  @Option(
      names = "--at",
      paramLabel = "[HOST:]PORT",
      description = "Serve the page here, and not on a free loopback port.")
  String address = "0";

  @Override
  public Integer call() {
    try (Terminal terminal = Terminal.neverWaiting(spec)) {
      ObjectNode drawing = firstDrawing(terminal);
      DotFile file = target().map(DotFile::new).orElse(null);
      try (Designer designer =
          new Designer(
              Addresses.parse("--at", address, Addresses.LOOPBACK),
              drawing,
              file,
              terminal::notice)) {
        terminal.notice("Draw at " + designer.serve());
        terminal.awaitCtrlC();
      }
      return Shell.DONE;
    }
  }

  private boolean isDot() {
    return source.track != null && source.track.matches("(?is).*\\.(dot|gv)");
  }

  private ObjectNode firstDrawing(Terminal terminal) {
    Room room = source.room().orElse(null);
    if (source.track == null
        || (save == null && isDot() && new File(source.name()).length() == 0)) {
      return TrackImport.empty(room);
    }
    Track track = source.open(terminal);
    Optional<Sheet> sheet = source.sheet();
    if (sheet.isEmpty()) {
      return TrackImport.of(track, 0, room, source.scale);
    }
    Sheet taped = sheet.get();
    return TrackImport.of(track, track.node(taped.root()), taped.room(), taped.floor().scale())
        .put("robots", taped.robots())
        .put("algorithm", taped.algorithm());
  }

  private Optional<Path> target() {
    if (save == null) {
      return isDot() ? Optional.of(Path.of(source.name())) : Optional.empty();
    }
    if (Files.exists(save)) {
      throw new BadInputException(
          "%s exists. To change it, give it as the TRACK, with no --save.".formatted(save));
    }
    return Optional.of(save);
  }
}
