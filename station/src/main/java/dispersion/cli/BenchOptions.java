package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.bench.Noise;
import dispersion.console.Terminal;
import dispersion.floor.Bays;
import dispersion.floor.Floor;
import dispersion.floor.FloorPlans;
import dispersion.floor.Positions;
import dispersion.kit.Kit;
import dispersion.kit.Profile;
import dispersion.marker.Marker;
import dispersion.proto.BenchSetup;
import dispersion.proto.Setup;
import dispersion.sim.Scenario;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the station's own robots run on. */
final class BenchOptions {
  static final String KIT_HELP =
      "For the bench: a profile file, two-wheeler, or freenove-4wd (the default).";
  static final String NOISE_HELP = "For the bench. Default: " + Noise.USUAL + ".";

  /** Planning a larger floor takes too long to be done twice. */
  private static final int MOST_JUNCTIONS_FOR_OTHERS = 30;

  enum Hardware {
    SIM,
    EMULATED
  }

  @Option(
      names = "--hardware",
      paramLabel = "sim|emulated",
      description =
          "Points that move in no time (the default), or the Pi's drivers on emulated chips.")
  Hardware hardware = Hardware.SIM;

  @Option(names = "--kit", paramLabel = "KIT", description = KIT_HELP)
  @Nullable String kit;

  @Option(names = "--noise", paramLabel = "KIND=PERCENT", split = ",", description = NOISE_HELP)
  Map<String, Double> noise = new LinkedHashMap<>();

  /**
   * Adds the bench that was asked for, if any, and the floor, if that is known. Returns the
   * scenario on that floor's track. With {@code forOthersToo}, a floor that is planned now gets the
   * bays for the other algorithms where there is room, as the page may order such a run.
   */
  Scenario addTo(
      Setup.Builder run,
      TrackOptions track,
      Scenario scenario,
      boolean forOthersToo,
      Terminal terminal) {
    Optional<BenchSetup.Builder> bench = bench();
    boolean hasSheet = track.sheet().isPresent();
    if (track.room().isPresent() && (bench.isEmpty() || run.getExternal() > 0)) {
      throw new BadInputException(
          "--room plans a floor. Add --hardware emulated to try it, or for real robots make a sheet with 'dispersion track TRACK --room %s --sheet FILE' and run that."
              .formatted(track.room().get()));
    }
    if (bench.isEmpty() && !hasSheet) {
      return scenario;
    }
    // Robots from outside stand on a real floor, and one without a sheet has version 1.
    boolean isKnown = hasSheet || run.getExternal() == 0;
    int version = isKnown ? Marker.VERSION : 1;
    Optional<Floor> roomy =
        forOthersToo && !hasSheet && run.getExternal() == 0
            ? forOthersToo(track, scenario)
            : Optional.empty();
    Floor floor =
        roomy.orElseGet(
            () ->
                track.floor(
                    List.of(scenario),
                    version,
                    (cramped, fitted) ->
                        terminal.warn(
                            "The bench takes the track's positions times %s, to have room."
                                .formatted(fitted.scale()))));
    bench.ifPresent(setup -> run.setBench(setup.setScale(floor.scale())));
    if (isKnown) {
      run.setFloor(FloorPlans.of(floor));
    }
    return Positions.on(floor.track(), scenario);
  }

  private static Optional<Floor> forOthersToo(TrackOptions track, Scenario scenario) {
    if (!scenario.algorithm().rooted()
        || scenario.track().nodeCount() > MOST_JUNCTIONS_FOR_OTHERS) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          track.floor(
              Bays.withComparable(scenario),
              Marker.VERSION,
              (cramped, fitted) -> {
                throw cramped;
              }));
    } catch (BadInputException noRoom) {
      return Optional.empty();
    }
  }

  Optional<BenchSetup.Builder> bench() {
    if (hardware == Hardware.SIM) {
      if (kit != null || !noise.isEmpty()) {
        throw new BadInputException(
            "--kit and --noise are for the bench. Add --hardware emulated.");
      }
      return Optional.empty();
    }
    String name = requireNonNullElse(kit, "freenove-4wd");
    String profile = Profile.text(name);
    // Here, so that a fault in it is reported with the file's name.
    Kit.parse(name, profile);
    return Optional.of(Noise.of(noise).toSetup().setKit(profile));
  }
}
