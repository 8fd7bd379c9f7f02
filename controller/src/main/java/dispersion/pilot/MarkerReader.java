package dispersion.pilot;

import dispersion.device.Devices;
import dispersion.device.Ntag213;
import dispersion.marker.Marker;
import java.util.Optional;

/** Reads the marker under the robot, with retries. */
final class MarkerReader {
  private static final int TRIES_AT_ONE_SPOT = 4;

  /** Cheap readers reach a centimetre or two, so the robot shuffles back and forth over the tag. */
  private static final double[] NUDGES_METRES = {0.012, -0.024, 0.036, -0.048, 0.024};

  private final Ntag213 tags;
  private final Drive drive;

  MarkerReader(Devices devices, Drive drive) {
    this.tags = new Ntag213(devices.reader());
    this.drive = drive;
  }

  /** Without moving. Throws {@link BadInputException} for a tag that is no marker. */
  Optional<Marker> glance() {
    return tags.read(TRIES_AT_ONE_SPOT).map(reading -> Marker.decode(reading.content()));
  }

  Optional<Marker> search() {
    Optional<Marker> marker = glance();
    for (int nudge = 0; marker.isEmpty() && nudge < NUDGES_METRES.length; nudge++) {
      drive.creep(NUDGES_METRES[nudge]);
      marker = glance();
    }
    return marker;
  }
}
