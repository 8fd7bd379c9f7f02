package dispersion.cli;

import dispersion.format.Tracks;
import dispersion.track.Generators;
import dispersion.track.Track;
import picocli.CommandLine.Parameters;

/** The TRACK argument. */
final class TrackOptions {
  static final String HELP = "A track file, or one of the generators%n" + Generators.FORMS + ".";

  @Parameters(index = "0", paramLabel = "TRACK", description = HELP)
  String track;

  Track open(Terminal terminal) {
    return Tracks.open(track, terminal::warn);
  }
}
