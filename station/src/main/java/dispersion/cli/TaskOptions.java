package dispersion.cli;

import dispersion.Algorithms;
import dispersion.BadInputException;
import dispersion.clock.RunState;
import dispersion.console.Terminal;
import dispersion.fleet.Station;
import dispersion.floor.Floor;
import dispersion.floor.FloorPlans;
import dispersion.mqtt.Endpoint;
import dispersion.operation.TaskRunner;
import dispersion.proto.Setup;
import dispersion.sheet.Sheet;
import dispersion.sheet.Sheets;
import dispersion.sim.Scenario;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What the commands share that drive robots between runs: the sheet, the broker and the start. */
final class TaskOptions {
  enum Hardware {
    REAL,
    EMULATED
  }

  @Parameters(
      index = "0",
      paramLabel = "SHEET",
      description = "The build sheet that the floor was taped from.")
  String sheet = "";

  @Option(
      names = "--root",
      paramLabel = "NAME",
      description = "The junction at which runs start. Default: the sheet's.")
  @Nullable String root;

  @Option(
      names = "--hardware",
      paramLabel = "real|emulated",
      description =
          "Robots that join from outside (the default), or the bench, to try the command.")
  Hardware hardware = Hardware.REAL;

  @Option(names = "--kit", paramLabel = "KIT", description = BenchOptions.KIT_HELP)
  @Nullable String kit;

  @Option(
      names = "--noise",
      paramLabel = "KIND=PERCENT",
      split = ",",
      description = BenchOptions.NOISE_HELP)
  Map<String, Double> noise = new LinkedHashMap<>();

  @Option(
      names = "--go",
      description = "Let real robots drive as soon as they have answered, without asking.")
  boolean go;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Mixin StationOptions stationOptions;

  Sheet readSheet() {
    if (!Sheets.isSheet(sheet)) {
      throw new BadInputException(
          "'%s' is no build sheet. Give the file that 'dispersion track TRACK --sheet FILE' has written."
              .formatted(sheet));
    }
    return Sheets.read(Path.of(sheet));
  }

  boolean isEmulated() {
    return hardware == Hardware.EMULATED;
  }

  /** {@code onBench} has a junction for each robot that the bench is to have, if there is one. */
  Station open(Floor floor, List<Integer> onBench, Terminal terminal) throws InterruptedException {
    BenchOptions bench = new BenchOptions();
    bench.hardware = isEmulated() ? BenchOptions.Hardware.EMULATED : BenchOptions.Hardware.SIM;
    bench.kit = kit;
    bench.noise = noise;
    // No run is held. Its scenario only tells the station whom to host, and where to put them.
    Scenario placed =
        Scenario.on(floor.track())
            .algorithm(Algorithms.named("walk"))
            .starts(
                (isEmulated() ? onBench : List.of(0)).stream().map(floor.track()::name).toList());
    placed = placed.robots(isEmulated() ? onBench.size() : 1);
    Setup.Builder wanted =
        Setup.newBuilder().setFloor(FloorPlans.of(floor)).setExternal(isEmulated() ? 0 : 1);
    bench.bench().ifPresent(setup -> wanted.setBench(setup.setScale(floor.scale())));
    Setup setup = stationOptions.applyTo(wanted.build());
    Station.BrokerSettings where = stationOptions.over(setup);
    Optional.ofNullable(where.broker()).flatMap(Endpoint::warning).ifPresent(terminal::warn);
    return Station.open(new RunState(placed), setup, where, terminal::notice);
  }

  TaskRunner runner(Station station, Terminal terminal) {
    return new TaskRunner(station, go, json, terminal);
  }
}
