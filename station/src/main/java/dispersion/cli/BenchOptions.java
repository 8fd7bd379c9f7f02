package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.BadInputException;
import dispersion.bench.Bench;
import dispersion.bench.Noise;
import dispersion.clock.Ledger;
import dispersion.fleet.EmulatedFleet;
import dispersion.floor.Floor;
import dispersion.kit.Kit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the station's own robots run on. */
final class BenchOptions {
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

  @Option(
      names = "--kit",
      paramLabel = "KIT",
      description = "For the bench: a profile file, two-wheeler, or freenove-4wd (the default).")
  @Nullable String kit;

  @Option(
      names = "--noise",
      paramLabel = "KIND=PERCENT",
      split = ",",
      description = "For the bench. Default: mismatch=5,slip=5,glitches=1,tags=10.")
  Map<String, Double> noise = new LinkedHashMap<>();

  /** The robots of those names on a bench, or null if they are to be simulated. */
  @Nullable EmulatedFleet open(
      TrackOptions track, Ledger ledger, List<String> names, Terminal terminal) {
    if (hardware == Hardware.SIM) {
      if (kit != null || !noise.isEmpty()) {
        throw new BadInputException(
            "--kit and --noise are for the bench. Add --hardware emulated.");
      }
      return null;
    }
    if (names.size() > Bench.MAX_ROBOTS) {
      throw new BadInputException(
          "The bench takes at most %d robots. Use --robots.".formatted(Bench.MAX_ROBOTS));
    }
    Kit profile = Kit.open(requireNonNullElse(kit, "freenove-4wd"));
    Noise faults = noise();
    Floor floor =
        track.floor(
            ledger.scenario(),
            (cramped, fitted) ->
                terminal.warn(
                    "The bench takes the track's positions times %s, to have room."
                        .formatted(fitted.scale())));
    return new EmulatedFleet(
        new Bench(floor, faults, ledger.scenario().seed()), profile, ledger, names);
  }

  private Noise noise() {
    Map<String, Double> rest = new LinkedHashMap<>(noise);
    Noise faults =
        new Noise(
            take(rest, "mismatch", 5),
            take(rest, "slip", 5),
            take(rest, "glitches", 1),
            take(rest, "tags", 10));
    if (!rest.isEmpty()) {
      throw new BadInputException(
          "--noise takes mismatch, slip, glitches and tags, not %s."
              .formatted(String.join(", ", rest.keySet())));
    }
    return faults;
  }

  private static double take(Map<String, Double> percents, String kind, double usual) {
    double percent = requireNonNullElse(percents.remove(kind), usual);
    if (!(percent >= 0 && percent <= 100)) {
      throw new BadInputException("--noise takes %s from 0 to 100.".formatted(kind));
    }
    return percent / 100;
  }
}
