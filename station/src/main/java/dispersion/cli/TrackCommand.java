package dispersion.cli;

import dispersion.BadInputException;
import dispersion.command.Output;
import dispersion.command.Shell;
import dispersion.console.Terminal;
import dispersion.console.TrackReport;
import dispersion.floor.Floor;
import dispersion.floor.Room;
import dispersion.format.DotWriter;
import dispersion.marker.Marker;
import dispersion.sheet.Sheet;
import dispersion.sheet.Sheets;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "track",
    description = "Describe a track, or write its build sheet.",
    footer = {
      "%nRepeat --algorithm and --root for a sheet that serves them all.",
      "%nExamples:",
      "  dispersion track examples/lab.dot --robots 8 --sheet lab.html",
      "  dispersion track grid:3x2 --room 5x4 --algorithm dfs --algorithm flow --sheet grid.html"
    })
final class TrackCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin TrackOptions source;

  @Mixin ScenarioOptions options;

  @Option(
      names = "--sheet",
      paramLabel = "FILE",
      description = "Write a printable HTML build sheet for the fleet: floor plan, bays and tags.")
  @Nullable Path sheet;

  @Option(
      names = "--export",
      paramLabel = "FILE",
      description = "Write the track as DOT, with explicit ports.")
  @Nullable Path export;

  @Option(names = "--ports", description = "List each node's token, and where its ports lead.")
  boolean ports;

  @Option(names = "--json", description = "Print the description as one JSON object.")
  boolean json;

  @Override
  public Integer call() {
    try (Terminal terminal = new Terminal(spec)) {
      List<Scenario> runs = options.allOn(source, terminal);
      Scenario scenario = runs.get(0);
      Optional<Sheet> known =
          sheet == null && source.room().isEmpty()
              ? source.sheet()
              : Optional.of(plan(runs, terminal));
      if (export != null) {
        // With --room, the positions are those in the room.
        Track placed =
            source.room().isPresent()
                ? known.orElseThrow().track()
                : source.withPositions(scenario.track()).orElse(scenario.track());
        Output.write(export, out -> DotWriter.write(placed, out));
      }
      if (sheet != null) {
        Output.write(sheet, Sheets.html(known.orElseThrow(), String.valueOf(sheet.getFileName())));
        terminal.notice("Wrote the build sheet to " + sheet);
      }
      new TrackReport(source.name(), ports, json)
          .print(scenario.track(), scenario.root(), known.map(Sheet::floor).orElse(null), terminal);
      return Shell.DONE;
    }
  }

  private Sheet plan(List<Scenario> runs, Terminal terminal) {
    Floor floor =
        source.floor(
            runs,
            Marker.VERSION,
            (cramped, fitted) -> {
              String reasons = String.valueOf(cramped.getMessage());
              throw new BadInputException(
                  "%s%sIt fits with --scale %s."
                      .formatted(reasons, reasons.contains("\n") ? "\n" : " ", fitted.scale()));
            });
    if (source.room().filter(room -> !room.keepsFromWalls(floor)).isPresent()) {
      terminal.warn(
          "Robots come within %s m of the room's edge. If a wall stands there, they take it for an obstacle."
              .formatted(Room.WALL_GAP));
    }
    Sheet planned =
        Sheet.of(source.sheet().map(Sheet::title).orElse(source.name()), floor, runs.get(0));
    return source
        .room()
        .or(() -> source.sheet().map(Sheet::room))
        .map(planned::measuredIn)
        .orElse(planned);
  }
}
