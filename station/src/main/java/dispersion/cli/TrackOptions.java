package dispersion.cli;

import dispersion.BadInputException;
import dispersion.console.Terminal;
import dispersion.floor.Bays;
import dispersion.floor.Capacity;
import dispersion.floor.Floor;
import dispersion.floor.LatticeDrawing;
import dispersion.floor.Room;
import dispersion.floor.RoomFitter;
import dispersion.format.Tracks;
import dispersion.marker.Measures;
import dispersion.sheet.Sheet;
import dispersion.sheet.Sheets;
import dispersion.sim.Scenario;
import dispersion.track.Generators;
import dispersion.track.Track;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The TRACK argument, and how to read it. */
final class TrackOptions {
  private static final String HELP =
      "A track file, a build sheet, or a generator: " + Generators.FORMS + ".";

  @Parameters(index = "0", arity = "0..1", paramLabel = "TRACK", description = HELP)
  @Nullable String track;

  @ArgGroup(
      validate = false,
      order = 9,
      heading = "%nIf a track file is not read as it should be:%n")
  ReadingOptions reading = new ReadingOptions();

  @Option(
      names = "--renumber",
      description = "Number each node's ports counter-clockwise, by the positions.")
  boolean renumber;

  @Option(
      names = "--scale",
      paramLabel = "METRES",
      description =
          "Metres for each unit of the positions. Default: 1, and for a generator what fits.")
  @Nullable Double scale;

  @Option(
      names = "--room",
      paramLabel = "WxD",
      description = "The room in metres, such as 5x4. A floor is scaled and turned to fit it.")
  @Nullable String room;

  private @Nullable Sheet sheet;

  String name() {
    if (track == null) {
      throw new BadInputException(
          "Give a TRACK: a file, or one of %s.".formatted(Generators.FORMS));
    }
    return track;
  }

  Track open(Terminal terminal) {
    if (scale != null && !(scale > 0 && Double.isFinite(scale))) {
      throw new BadInputException("--scale takes a number above 0.");
    }
    if (room != null) {
      Room.parse(room);
    }
    if (Sheets.isSheet(name())) {
      sheet = Sheets.read(Path.of(name()));
      refuseWhatTheSheetFixes();
      return sheet.track();
    }
    Track opened = Tracks.open(name(), reading.hints(), terminal::warn);
    return renumber ? drawn(opened).withPortsCounterClockwise() : opened;
  }

  private void refuseWhatTheSheetFixes() {
    if (scale != null || renumber || room != null) {
      throw new BadInputException(
          "A build sheet fixes its floor's size and ports. Leave out %s, or make a new sheet from the track's file."
              .formatted(renumber ? "--renumber" : scale != null ? "--scale" : "--room"));
    }
  }

  Optional<Room> room() {
    return Optional.ofNullable(room).map(Room::parse);
  }

  private boolean isGenerated() {
    return Generators.looksLikeOne(name()) && !new File(name()).exists();
  }

  /** A generated track has its positions searched for only when they are needed. */
  Optional<Track> withPositions(Track opened) {
    return isGenerated() && opened.position(0).isEmpty()
        ? LatticeDrawing.of(opened)
        : Optional.of(opened);
  }

  private Track drawn(Track opened) {
    return withPositions(opened)
        .orElseThrow(
            () ->
                new BadInputException(
                    "The track cannot be built: %s has no positions. No drawing was found in which its lines do not cross and are %d° apart. Take fewer nodes or edges, or --export it and place the nodes yourself."
                        .formatted(name(), Measures.LEAST_DEGREES)));
  }

  /** The sheet that {@link #open} has read, if TRACK is one. */
  Optional<Sheet> sheet() {
    return Optional.ofNullable(sheet);
  }

  /**
   * Plans a floor for all those runs, whose track may have other positions than theirs, or checks
   * that the sheet's holds them. If a file's positions do not work as metres and another scale
   * does, {@code rescaled} is told the reason and that floor, and may throw.
   */
  Floor floor(List<Scenario> runs, int version, BiConsumer<BadInputException, Floor> rescaled) {
    if (sheet != null) {
      Floor taped = sheet.floor();
      runs.forEach(run -> Capacity.require(taped, run));
      return taped;
    }
    Floor.requireSmallEnough(runs.get(0).track());
    Track layout = drawn(runs.get(0).track());
    Bays bays = runs.stream().map(Bays::of).reduce(Bays::or).orElseThrow();
    if (room != null) {
      return scale == null
          ? RoomFitter.fit(layout, bays, Room.parse(room), !isGenerated())
          : RoomFitter.turn(layout, bays, Room.parse(room), scale);
    }
    if (scale != null) {
      return Floor.plan(layout, bays, scale, version);
    }
    if (isGenerated()) {
      return Floor.fit(layout, bays, version);
    }
    try {
      return Floor.plan(layout, bays, 1, version);
    } catch (BadInputException cramped) {
      Floor fitted;
      try {
        fitted = Floor.fit(layout, bays, version);
      } catch (BadInputException atAnyScale) {
        // This lists all that is wrong with the track as it is drawn.
        throw cramped;
      }
      rescaled.accept(cramped, fitted);
      return fitted;
    }
  }
}
