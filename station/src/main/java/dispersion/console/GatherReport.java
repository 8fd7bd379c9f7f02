package dispersion.console;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.fleet.Station;
import dispersion.task.Gathering;
import dispersion.track.Track;
import java.util.StringJoiner;

/** Where a gathering has left the robots. */
public final class GatherReport {
  private GatherReport() {}

  public static ObjectNode json(
      Station station, Gathering gathering, Track track, boolean gathered) {
    ObjectNode object = JsonNodeFactory.instance.objectNode().put("gathered", gathered);
    ArrayNode parked = object.putArray("robots");
    gathering
        .parked()
        .forEach(
            (name, bay) ->
                parked
                    .addObject()
                    .put("name", name)
                    .put("node", track.name(bay.node()))
                    .put("bay", bay.number()));
    station
        .bench()
        .ifPresent(
            bench ->
                object
                    .put("collisions", bench.collisions())
                    .put("gatherSeconds", bench.floorTime().toSeconds()));
    return object;
  }

  public static String summary(Station station, Gathering gathering, Track track) {
    int count = gathering.parked().size();
    StringJoiner lines = new StringJoiner("\n");
    lines.add(
        "%d %s at the start, and %d had to drive."
            .formatted(count, count == 1 ? "robot is" : "robots are", gathering.driven()));
    gathering
        .parked()
        .forEach((name, bay) -> lines.add(RunReport.row(name + " ", bay.describe(track))));
    station
        .bench()
        .ifPresent(
            bench ->
                lines.add(
                    RunReport.row(
                        "bench", "%,d s of driving".formatted(bench.floorTime().toSeconds()))));
    return lines.toString();
  }
}
