package dispersion.pilot;

import dispersion.device.Devices;
import dispersion.device.Ntag213;
import dispersion.marker.Marker;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads the marker under the robot, with retries. */
final class MarkerReader {
  private static final int TRIES_AT_ONE_SPOT = 4;
  private static final int TRIES_TO_STAY = 3;

  /**
   * One way to look for a tag: the robot creeps by each nudge, and at each spot turns by each
   * swing. Both add up to 0, so that it ends as it began. Wheels that skid lose some degrees of
   * every swing, so each swing is undone by an equal one.
   */
  private record Sweep(List<Double> nudgesMetres, List<Double> swingsDegrees) {}

  // Cheap readers reach a centimetre or two, and a tag may lie beside the line too.
  private static final List<Double> NEAR = List.of(0.012, -0.024, 0.012);
  private static final List<Double> FAR = List.of(0.012, -0.024, 0.036, -0.048, 0.024);
  private static final List<Sweep> QUICK_SWEEPS =
      List.of(new Sweep(FAR, List.of()), new Sweep(NEAR, List.of(20.0, -20.0, -20.0, 20.0)));
  private static final Sweep WIDE_SWEEP =
      new Sweep(FAR, List.of(22.0, -22.0, -22.0, 22.0, 36.0, -36.0, -36.0, 36.0));

  /** How far before and after a tag it is worth trying to read it. */
  private static final double REACH_METRES = 0.018;

  private static final double COAST_METRES = 0.012;

  private static final double MOST_DRIFT_DEGREES = 40;

  private final Ntag213 tags;
  private final Drive drive;
  private double askewDegrees;
  private boolean sweepsWidely = true;

  MarkerReader(Devices devices, Drive drive) {
    this.tags = new Ntag213(devices.reader());
    this.drive = drive;
  }

  /** Without moving. Throws {@link BadInputException} for a tag that is no marker. */
  Optional<Marker> readInPlace() {
    return tags.read(TRIES_AT_ONE_SPOT).map(reading -> Marker.decode(reading.content()));
  }

  /** For where one reading that fails by chance would be costly. */
  Optional<Marker> readInPlaceTwice() {
    return readInPlace().or(this::readInPlace);
  }

  /**
   * Reads the tag under the bar that the sensors have just found, while the robot rolls over it. If
   * that fails, it stops and goes back for it. It ends along the line.
   */
  Optional<Marker> readInPassing() {
    double toTag = drive.metresToTag();
    while (toTag > -REACH_METRES) {
      toTag -= drive.rollOn();
      if (toTag < REACH_METRES) {
        Optional<Ntag213.Reading> reading = tags.read();
        if (reading.isPresent()) {
          return Optional.of(Marker.decode(reading.get().content()));
        }
      }
    }
    drive.rest();
    drive.creep(toTag - COAST_METRES);
    Optional<Marker> marker = search();
    regainLine();
    return marker;
  }

  /** Shuffles over a tag that must be there. The robot stays where it has read it. */
  Optional<Marker> search() {
    return searchQuickly().or(() -> sweepsWidely ? sweep(WIDE_SWEEP) : Optional.empty());
  }

  /** A wide sweep that finds nothing leaves the robot too far askew to drive on. */
  void sweepWidely(boolean allowed) {
    sweepsWidely = allowed;
  }

  /** The same in a few seconds, at a bar that may have no tag. */
  Optional<Marker> searchQuickly() {
    askewDegrees = 0;
    Optional<Marker> marker = readInPlace();
    for (Sweep sweep : QUICK_SWEEPS) {
      marker = marker.or(() -> sweep(sweep));
    }
    return marker;
  }

  /** Searches where the robot is to stay. It must not roll on to the edge of the tag's reach. */
  Optional<Marker> stayOver(Supplier<Optional<Marker>> search) {
    for (int attempt = 0; attempt < TRIES_TO_STAY && search.get().isPresent(); attempt++) {
      drive.standStill();
      Optional<Marker> marker = readInPlaceTwice();
      if (marker.isPresent()) {
        return marker;
      }
      straighten();
    }
    return Optional.empty();
  }

  /** Turns the robot back along the line, if the search has left it askew. */
  void straighten() {
    if (askewDegrees != 0) {
      swing(-askewDegrees);
    }
  }

  /** Many small swings by the clock add up to an error, which this undoes. */
  void regainLine() {
    straighten();
    if (!drive.isOnTape()) {
      if (!drive.spinToLine(MOST_DRIFT_DEGREES)) {
        drive.spinToLine(-2 * MOST_DRIFT_DEGREES);
      }
      drive.rest();
    }
  }

  private Optional<Marker> sweep(Sweep sweep) {
    for (double nudge : sweep.nudgesMetres()) {
      drive.creep(nudge);
      Optional<Marker> marker = readInPlace();
      for (int swing = 0; marker.isEmpty() && swing < sweep.swingsDegrees().size(); swing++) {
        swing(sweep.swingsDegrees().get(swing));
        marker = readInPlace();
      }
      if (marker.isPresent()) {
        return marker;
      }
    }
    return Optional.empty();
  }

  private void swing(double degrees) {
    drive.spin(degrees);
    drive.rest();
    askewDegrees += degrees;
  }
}
