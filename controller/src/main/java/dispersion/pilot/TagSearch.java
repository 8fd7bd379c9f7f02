package dispersion.pilot;

import dispersion.link.MoveException;
import dispersion.marker.Marker;
import dispersion.marker.Measures;
import java.util.Optional;

/**
 * Takes a robot that knows neither its place nor its trip to a tag. It goes back the way that it
 * came, because traffic control had kept that for it, and the way ahead may be another's. All other
 * robots must stand still.
 */
final class TagSearch {
  /** A search ends after this many legs, each to the next bar or turning point. */
  private static final int MOST_LEGS = 30;

  /** A robot that has turned back from so many others stands between two. */
  private static final int MOST_BLOCKS = 3;

  /** A junction has no more lines than this. */
  private static final int MOST_LINES = 360 / Measures.LEAST_DEGREES;

  /** Seen from a disc, a robot this near stands in that line's bay or at its bar. */
  private static final double OCCUPIED_METRES = 0.30;

  /** The sensors may have passed a bar whose tag the reader has yet to reach. */
  private static final double FIRST_STEP_METRES = 0.025;

  /** A half turn is blind at first, and then looks for the line up to so far beyond its end. */
  private static final double BLIND_DEGREES = 115;

  private static final double OVERSHOOT_DEGREES = 35;

  private final Drive drive;
  private final Turns turns;
  private final MarkerReader markers;

  /** Whether the robot has just left a disc or a row, which it must not take for the next bar. */
  private boolean leavesBar;

  private boolean comesFromDisc;
  private int blocks;
  private int unmarkedBars;

  TagSearch(Drive drive, MarkerReader markers) {
    this.drive = drive;
    this.markers = markers;
    turns = new Turns(drive);
  }

  /** Leaves the robot over a tag, or returns empty if other robots shut it in. */
  Optional<Marker> run() {
    drive.rest();
    Optional<Marker> marker = markers.readInPlaceTwice().or(this::turnBack);
    for (int leg = 0; marker.isEmpty() && blocks < MOST_BLOCKS; leg++) {
      if (leg == MOST_LEGS) {
        throw new MoveException("It finds no tag.");
      }
      marker = driveOneLeg();
    }
    return marker;
  }

  private Optional<Marker> turnBack() {
    if (!drive.isOnTape()) {
      turns.toAnyLine();
    }
    drive.spin(BLIND_DEGREES);
    boolean isOnLine = drive.spinToLine(180 - BLIND_DEGREES + OVERSHOOT_DEGREES);
    drive.rest();
    if (!isOnLine) {
      // A robot that had turned in its bay now faces the end, where there is no tape.
      drive.spin(-OVERSHOOT_DEGREES);
      drive.rest();
      Optional<Marker> marker = markers.stayOver(markers::searchQuickly);
      if (marker.isEmpty()) {
        markers.regainLine();
        if (!drive.isOnTape()) {
          turns.toAnyLine();
        }
      }
      return marker;
    }
    drive.standStill();
    return markers.readInPlace().or(this::readOneStepOn);
  }

  private Optional<Marker> readOneStepOn() {
    if (drive.exploreFromAnywhere(FIRST_STEP_METRES) == Drive.End.BAR) {
      return onBar();
    }
    drive.standStill();
    return markers.readInPlace();
  }

  private Optional<Marker> driveOneLeg() {
    Drive.End end =
        leavesBar
            ? drive.explore(Measures.LONGEST_EDGE)
            : drive.exploreFromAnywhere(Measures.LONGEST_EDGE);
    leavesBar = false;
    if (end == Drive.End.BAR) {
      return onBar();
    }
    drive.rest();
    comesFromDisc = false;
    blocks += end == Drive.End.BLOCKED ? 1 : 0;
    // A line that ends may have ended in a bay.
    Optional<Marker> marker =
        end == Drive.End.LOST ? markers.stayOver(markers::searchQuickly) : Optional.empty();
    if (marker.isEmpty()) {
      turns.around();
    }
    return marker;
  }

  private Optional<Marker> onBar() {
    leavesBar = true;
    if (drive.stopOverTagOrOnDisc()) {
      faceFreeLine();
      return Optional.empty();
    }
    Optional<Marker> marker = markers.stayOver(markers::searchQuickly);
    if (marker.isEmpty()) {
      onUnmarkedBar();
      return marker;
    }
    return comesFromDisc && marker.get().kind() != Marker.Kind.BAY ? faceDisc() : marker;
  }

  private void faceFreeLine() {
    comesFromDisc = true;
    turns.toAnyLine();
    for (int line = 0; line < MOST_LINES && drive.seesSomethingWithin(OCCUPIED_METRES); line++) {
      turns.toAnyLine();
    }
  }

  /** At a siding's first row it turns back, so as to keep out of the bay opposite. */
  private void onUnmarkedBar() {
    if (unmarkedBars++ == 0) {
      comesFromDisc = false;
      markers.straighten();
      turns.around();
    } else {
      markers.regainLine();
    }
  }

  /** Only a robot that faces the disc from its bar leaves others room to cross it. */
  private Optional<Marker> faceDisc() {
    comesFromDisc = false;
    markers.regainLine();
    drive.explore(2 * drive.readerAheadMetres());
    drive.rest();
    turns.around();
    return markers.stayOver(markers::search);
  }
}
