package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.command.Shell;
import dispersion.console.Terminal;
import dispersion.fleet.Station;
import dispersion.floor.Floor;
import dispersion.floor.Junction;
import dispersion.link.Topics;
import dispersion.marker.Marker;
import dispersion.sheet.Sheet;
import dispersion.task.Gathering;
import dispersion.task.Homes;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "gather",
    description = "Drive the robots back to the start, from wherever they stand.",
    footer = {
      "%nExamples:",
      "  dispersion gather lab.html --credentials fleet/station.bundle",
      "  dispersion gather lab.html --hardware emulated"
    })
final class GatherCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin TaskOptions options;

  @Option(
      names = {"-k", "--robots"},
      paramLabel = "K",
      description =
          "Wait for K robots. Any more that answer are gathered too. Default: the sheet's.")
  @Nullable Integer robots;

  @Option(
      names = "--spare",
      paramLabel = "NAME",
      split = ",",
      description = "A robot that stays in its bay.")
  Set<String> spares = new LinkedHashSet<>();

  @Override
  public Integer call() throws InterruptedException {
    Sheet sheet = options.readSheet();
    spares.forEach(name -> Topics.requireName("robot", name));
    List<Integer> starts = starts(sheet);
    Gathering gathering = new Gathering(Homes.anyOf(starts, spares));
    try (Terminal terminal = Terminal.neverWaiting(spec);
        Station station = options.open(sheet.floor(), dispersed(sheet.floor(), starts), terminal)) {
      options.runner(station, terminal).gather(gathering, sheet.track());
      return Shell.DONE;
    }
  }

  /** A junction for each robot. */
  private List<Integer> starts(Sheet sheet) {
    int count = requireNonNullElse(robots, sheet.robots());
    int allBays = sheet.floor().junctions().stream().mapToInt(Junction::bays).sum();
    if (count < 1 || count > allBays) {
      throw new BadInputException(
          "--robots takes 1 to %d, the number of bays on this floor.".formatted(allBays));
    }
    List<String> names = options.root == null ? sheet.starts() : List.of(options.root);
    List<Integer> starts =
        IntStream.range(0, count)
            .mapToObj(robot -> sheet.track().node(names.get(robot % names.size())))
            .toList();
    for (int node : starts) {
      Junction junction = sheet.floor().junctions().get(node);
      if (Collections.frequency(starts, node) > junction.bays()) {
        throw new BadInputException(
            "%d robots cannot gather at '%s', which has %d bays. Use --robots or --root."
                .formatted(Collections.frequency(starts, node), junction.name(), junction.bays()));
      }
    }
    return starts;
  }

  /** For the bench: the junctions' first bays, then their second ones, and so on. */
  private List<Integer> dispersed(Floor floor, List<Integer> starts) {
    int[] reachable = floor.track().reachableFrom(starts.get(0));
    return IntStream.range(0, Marker.MAX_BAYS)
        .flatMap(
            bay ->
                Arrays.stream(reachable).filter(node -> floor.junctions().get(node).bays() > bay))
        .limit(starts.size() + (long) spares.size())
        .boxed()
        .toList();
  }
}
