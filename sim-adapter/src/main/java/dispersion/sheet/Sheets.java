package dispersion.sheet;

import com.google.protobuf.InvalidProtocolBufferException;
import dispersion.BadInputException;
import dispersion.floor.Floor;
import dispersion.floor.FloorPlans;
import dispersion.floor.Junction;
import dispersion.floor.Room;
import dispersion.format.DotWriter;
import dispersion.format.Tracks;
import dispersion.marker.Marker;
import dispersion.marker.SheetFile;
import dispersion.proto.FloorPlan;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** Reads and writes build sheets. docs/floor.md has the format. */
public final class Sheets {
  private Sheets() {}

  /** Whether a TRACK names a build sheet. It goes by the file's content, and never throws. */
  public static boolean isSheet(String name) {
    try {
      return SheetFile.isPage(Path.of(name));
    } catch (InvalidPathException noFile) {
      return false;
    }
  }

  /** Reads a sheet of any version so far, or throws {@link BadInputException} with the reason. */
  public static Sheet read(Path path) {
    SheetFile file = SheetFile.read(path);
    try {
      Sheet sheet = file.version() == 1 ? VersionOneReader.read(file) : fromFields(file);
      requireSameTags(sheet.floor(), file.tags());
      Scenario.on(sheet.track()).starts(sheet.starts()).robots(sheet.robots());
      return sheet;
    } catch (BadInputException e) {
      throw new BadInputException(
          "%s is damaged. %s Use an unchanged copy of the sheet.".formatted(path, e.getMessage()),
          e);
    }
  }

  /** The printable page, which {@link #read} reads back. */
  public static String html(Sheet sheet) {
    return html(sheet, "sheet.html");
  }

  /** The same, with commands that name the file. */
  public static String html(Sheet sheet, String fileName) {
    Sheet placed = sheet.placed();
    return new SheetPage(placed, fileName).html(fields(placed));
  }

  private static String fields(Sheet sheet) {
    byte[] plan = FloorPlans.of(sheet.floor()).toByteArray();
    List<String> fields = new ArrayList<>();
    fields.add(SheetFile.element("sheet-version", Integer.toString(SheetFile.VERSION)));
    fields.add(SheetFile.element("title", sheet.title()));
    fields.add(SheetFile.element("track", DotWriter.text(sheet.track())));
    fields.add(SheetFile.element("floor", Base64.getEncoder().encodeToString(plan)));
    fields.add(SheetFile.element("robots", Integer.toString(sheet.robots())));
    sheet.starts().forEach(start -> fields.add(SheetFile.element("start", start)));
    fields.add(SheetFile.element("algorithm", sheet.algorithm()));
    fields.add(SheetFile.element("room", String.valueOf(sheet.room())));
    return String.join("\n", fields);
  }

  private static Sheet fromFields(SheetFile file) {
    Track track = Tracks.fromDot(field(file, "track"));
    Floor.requireSmallEnough(track);
    String robots = field(file, "robots");
    if (!robots.matches("\\d{1,9}")) {
      throw new BadInputException("Its number of robots is no number.");
    }
    return new Sheet(
        field(file, "title"),
        FloorPlans.floor(track, plan(field(file, "floor"))),
        Integer.parseInt(robots),
        file.fields("start"),
        field(file, "algorithm"),
        file.field("room").map(Room::parse).orElse(null));
  }

  private static FloorPlan plan(String base64) {
    try {
      return FloorPlan.parseFrom(Base64.getDecoder().decode(base64));
    } catch (InvalidProtocolBufferException | IllegalArgumentException e) {
      throw new BadInputException("Its floor's plan cannot be read.", e);
    }
  }

  private static String field(SheetFile file, String name) {
    return file.field(name)
        .orElseThrow(() -> new BadInputException("It does not name its %s.".formatted(name)));
  }

  /** The tags on the floor were written from the table, so the floor must agree with that. */
  private static void requireSameTags(Floor floor, List<SheetFile.Tag> table) {
    List<Junction.Tag> tags = floor.tags();
    if (tags.size() != table.size()) {
      throw new BadInputException(
          "Its floor has %d tags, and its table %d.".formatted(tags.size(), table.size()));
    }
    for (int tag = 0; tag < tags.size(); tag++) {
      if (!meaning(tags.get(tag).marker()).equals(meaning(table.get(tag).marker()))) {
        throw new BadInputException("Tag %d is not that of its floor.".formatted(tag + 1));
      }
    }
  }

  /** A marker without its bearing, of which several are equally good. */
  private static Marker meaning(Marker marker) {
    return new Marker(
        marker.version(),
        marker.token(),
        marker.kind(),
        marker.number(),
        marker.degree(),
        marker.sidingLine(),
        marker.stubLines(),
        Marker.Bearing.NONE);
  }
}
