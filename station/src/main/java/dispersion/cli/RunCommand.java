package dispersion.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.clock.Gate;
import dispersion.clock.Ledger;
import dispersion.clock.RoundClock;
import dispersion.command.Shell;
import dispersion.fleet.MqttRun;
import dispersion.fleet.Station;
import dispersion.log.Headers;
import dispersion.log.LogWriter;
import dispersion.proto.Header;
import dispersion.proto.Setup;
import dispersion.sim.Scenario;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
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
      "  dispersion run examples/lab.dot --robots 8",
      "  dispersion run grid:3x3 --robots 4 --hardware emulated",
      "  dispersion run grid:4x4 --external 2 --listen 1883 --record run.dlog",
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
  @Mixin VenueOptions venue;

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

  @Option(names = "--pace", paramLabel = "SECONDS", description = "The least time for a round.")
  double pace;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Override
  public Integer call() throws InterruptedException {
    try (Terminal terminal = new Terminal(spec)) {
      if (resume == null) {
        begin(terminal);
      } else {
        resume(resume, terminal);
      }
      return Shell.DONE;
    }
  }

  private void begin(Terminal terminal) throws InterruptedException {
    Scenario scenario = options.on(track.open(terminal), terminal);
    record.check();
    Setup.Builder wanted = Setup.newBuilder().setExternal(requireNonNullElse(external, 0));
    bench.setup(track, scenario, terminal).ifPresent(wanted::setBench);
    try (Station station = open(new Ledger(scenario), wanted.build())) {
      // Only now, so that a broker that cannot be reached leaves no log behind.
      Header header = Headers.of(scenario, station.setup());
      try (LogWriter log =
          wanted.getExternal() > 0 ? record.openAlways(header) : record.open(() -> header)) {
        play(station, header, log, terminal);
      }
    }
  }

  private void resume(Path file, Terminal terminal) throws InterruptedException {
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
    LogWriter.Resumed resumed = LogWriter.resume(file, terminal::warn);
    Setup recorded = resumed.header().getSetup();
    Setup setup =
        recorded.toBuilder()
            .setExternal(requireNonNullElse(external, recorded.getExternal()))
            .build();
    try (LogWriter log = resumed.writer();
        Station station = open(resumed.ledger(), setup)) {
      terminal.notice("Resuming in round %d.".formatted(resumed.ledger().round()));
      play(station, resumed.header(), log, terminal);
    }
  }

  private Station open(Ledger ledger, Setup setup) throws InterruptedException {
    int robots = ledger.seats().size();
    if (robots > MAX_ROBOTS) {
      throw new BadInputException(
          "A run over MQTT takes at most %,d robots. Use --robots, or 'simulate'."
              .formatted(MAX_ROBOTS));
    }
    if (setup.getExternal() < 0 || setup.getExternal() > robots) {
      throw new BadInputException(
          "--external takes 0 to %d, the number of robots.".formatted(robots));
    }
    return Station.open(ledger, setup, venue.over(setup));
  }

  private void play(Station station, Header header, @Nullable LogWriter log, Terminal terminal)
      throws InterruptedException {
    int awaited = station.setup().getExternal();
    if (log != null && awaited > 0) {
      terminal.notice("Recording to " + log.file());
    }
    if (awaited > 0) {
      terminal.notice(
          "Waiting for %d robot%s to join the fleet '%s' at %s"
              .formatted(
                  awaited, awaited == 1 ? "" : "s", station.setup().getFleet(), station.address()));
    }
    Ledger ledger = station.ledger();
    MqttRun run = station.run();
    Report report =
        new Report(ledger.scenario(), () -> run.ask(clock -> ledger.outcome()), terminal, json)
            .over(() -> run.ask(RoundClock::ignored), station.bench().orElse(null));
    Gate gate = new Gate();
    gate.pace(Duration.ofMillis((long) (1000 * pace)));
    boolean over = false;
    try {
      run.start(header.getRun(), ledger, log != null ? log : entry -> {}, gate, terminal::notice);
      report.ifItFails(
          () -> run.await(() -> terminal.progress(() -> run.ask(clock -> ledger.progress()))));
      over = true;
      report.print();
    } finally {
      run.stop();
      if (log != null && !over) {
        terminal.notice("To go on from here: dispersion run --resume " + log.file());
      }
    }
  }
}
