package dispersion.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.clock.RunState;
import dispersion.command.Shell;
import dispersion.console.Terminal;
import dispersion.fleet.Station;
import dispersion.log.LogWriter;
import dispersion.mqtt.Endpoint;
import dispersion.operation.RunSeries;
import dispersion.proto.Entry;
import dispersion.proto.Setup;
import dispersion.sim.Scenario;
import dispersion.watch.Dashboard;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "run",
    description = "Disperse a fleet over MQTT, with an embedded broker unless one is named.",
    footer = {
      "%nExamples:",
      "  dispersion run examples/lab.dot --robots 8 --watch",
      "  dispersion run grid:3x3 --robots 4 --hardware emulated",
      "  dispersion run grid:4x4 --external 2 --listen 1883 --record run.dlog",
      "  dispersion run grid:3x2 --hardware emulated --repeat 3 --gather --json",
      "  dispersion run --resume run.dlog"
    })
final class RunCommand implements Callable<Integer> {
  /** Every robot answers each beacon, so a broker's load grows with the fleet. */
  static final int MAX_ROBOTS = 5_000;

  /** The mixins whose options a resumed run takes from its log. */
  private static final List<String> FIXED_BY_THE_LOG =
      List.of("track", "options", "bench", "record");

  @Spec CommandSpec spec;
  @Mixin TrackOptions track;
  @Mixin ScenarioOptions options;
  @Mixin BenchOptions bench;
  @Mixin RecordOptions record;
  @Mixin StationOptions stationOptions;
  @Mixin RunOptions run;

  @Option(
      names = "--external",
      paramLabel = "N",
      description = "Wait for N of the robots to join from outside. Such a run is always recorded.")
  @Nullable Integer external;

  @Option(
      names = "--resume",
      paramLabel = "LOG",
      description = "Go on with a recorded run, where it was and on the same broker.")
  @Nullable Path resume;

  @Override
  public Integer call() throws InterruptedException {
    try (Terminal terminal = Terminal.neverWaiting(spec);
        Dashboard dashboard = run.watch.open()) {
      boolean wentWell =
          resume == null ? begin(dashboard, terminal) : resume(resume, dashboard, terminal);
      return wentWell ? Shell.DONE : Shell.FAILED;
    }
  }

  private boolean begin(@Nullable Dashboard dashboard, Terminal terminal)
      throws InterruptedException {
    Scenario asked = options.on(track, terminal);
    check(asked, requireNonNullElse(external, 0));
    int runs = run.repeat.runs();
    IntStream.rangeClosed(1, runs).forEach(number -> record.forRun(number, runs).check());
    Setup.Builder wanted = Setup.newBuilder().setExternal(requireNonNullElse(external, 0));
    Scenario scenario = bench.addTo(wanted, track, asked, dashboard != null, terminal);
    Setup setup = stationOptions.applyTo(wanted.build());
    try (Station station = open(new RunState(scenario), setup, terminal)) {
      return series(station, track.name(), terminal, dashboard).begin();
    }
  }

  private RunSeries series(
      Station station, String title, Terminal terminal, @Nullable Dashboard dashboard) {
    RunSeries.Logs logs =
        (header, number) -> {
          RecordOptions its = record.forRun(number, run.repeat.runs());
          return station.setup().getExternal() > 0
              ? its.openAlways(header)
              : its.open(() -> header);
        };
    return new RunSeries(
        station, run.settings(title, station.runState()), logs, terminal, dashboard);
  }

  private boolean resume(Path file, @Nullable Dashboard dashboard, Terminal terminal)
      throws InterruptedException {
    for (ArgSpec given : spec.commandLine().getParseResult().matchedArgs()) {
      if (FIXED_BY_THE_LOG.stream()
          .anyMatch(mixin -> requireNonNull(spec.mixins().get(mixin)).args().contains(given))) {
        throw new BadInputException(
            "A resumed run is fixed by its log. Leave out %s."
                .formatted(
                    given instanceof OptionSpec option
                        ? option.longestName()
                        : given.paramLabel()));
      }
    }
    run.repeat.checkForResume();
    LogWriter.Resumed resumed = LogWriter.resume(file, terminal::warn);
    Setup recorded = resumed.setup();
    try (LogWriter log = resumed.writer()) {
      Setup setup =
          stationOptions.applyTo(
              recorded.toBuilder()
                  .setExternal(requireNonNullElse(external, recorded.getExternal()))
                  .build());
      check(resumed.runState().scenario(), setup.getExternal());
      try (Station station = open(resumed.runState(), setup, terminal)) {
        if (!station.setup().equals(recorded) && !resumed.runState().isFinished()) {
          log.append(Entry.newBuilder().setSetup(station.setup()).build());
          log.sync();
        }
        if (station.setup().getBroker().isEmpty()) {
          terminal.notice("The embedded broker is at " + station.address());
        }
        terminal.notice("Resuming in round %d.".formatted(resumed.runState().round()));
        return series(station, file.toString(), terminal, dashboard)
            .resume(resumed.header().getRun(), log);
      }
    }
  }

  private Station open(RunState runState, Setup setup, Terminal terminal)
      throws InterruptedException {
    Station.BrokerSettings where = stationOptions.over(setup);
    Endpoint outside = where.broker();
    if (outside != null) {
      if (resume != null) {
        // The address may come from the log, so the command line need not show it.
        String user = outside.user().isEmpty() ? "" : " as the user '%s'".formatted(outside.user());
        terminal.notice("Connecting to the broker at " + outside.url() + user);
      }
      outside.warning().ifPresent(terminal::warn);
    }
    return Station.open(runState, setup, where, terminal::notice);
  }

  private void check(Scenario scenario, int awaited) {
    if (scenario.robots() > MAX_ROBOTS) {
      throw new BadInputException(
          "A run over MQTT takes at most %,d robots. Use --robots, or 'simulate'."
              .formatted(MAX_ROBOTS));
    }
    if (awaited < 0 || awaited > scenario.robots()) {
      throw new BadInputException(
          "--external takes 0 to %d, the number of robots.".formatted(scenario.robots()));
    }
    run.check(scenario.track());
  }
}
