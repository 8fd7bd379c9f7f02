package dispersion.floor;

import dispersion.BadInputException;
import dispersion.floor.BrokenRules.NoRoom;
import dispersion.marker.Marker;
import dispersion.track.Point;
import dispersion.track.Track;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Scales and turns a track until its floor fits a room. Short edges make a quick run, so small
 * scales come first. A floor that is square to the walls is easier to tape, so a slant comes last.
 */
public final class RoomFitter {
  private static final double QUARTER_TURN = Math.PI / 2;

  private static final int SCALES = 8;

  /** Longer edges can make a smaller floor, as stubs then fit between them. */
  private static final double LARGEST_GROWTH = 1.2;

  /** The shares of the spare floor that lie to the left of the junctions, or in front. */
  private static final List<Double> SHARES = List.of(0.5, 0.0, 1.0);

  private final Track track;
  private final Bays bays;
  private final Room room;
  private final boolean searches;
  private final List<Floor> tried = new ArrayList<>();

  private RoomFitter(Track track, Bays bays, Room room) {
    this.track = track;
    this.bays = bays;
    this.room = room;
    searches = track.nodeCount() <= Planner.MOST_JUNCTIONS_TO_SEARCH;
  }

  /**
   * A floor that is measured from the room's corner. Throws with what is lacking if there is none.
   *
   * @param inMetres whether the track is to stay as it is drawn, if it fits so
   */
  public static Floor fit(Track track, Bays bays, Room room, boolean inMetres) {
    RoomFitter fitter = new RoomFitter(track, bays, room);
    Floor tight = Floor.fit(track, bays);
    fitter.tried.add(tight);
    List<Double> scales = new ArrayList<>(inMetres ? List.of(1.0) : List.of());
    scales.addAll(fitter.scalesAround(tight.scale()));
    return fitter.best(scales);
  }

  /** The same at one scale. */
  public static Floor turn(Track track, Bays bays, Room room, double scale) {
    RoomFitter fitter = new RoomFitter(track, bays, room);
    fitter.tried.add(Floor.plan(track, bays, scale));
    return fitter.best(List.of(scale));
  }

  private SortedSet<Double> scalesAround(double workable) {
    SortedSet<Double> scales = new TreeSet<>(List.of(workable));
    double least = Planner.leastScale(track);
    for (int step = 0; searches && step < SCALES; step++) {
      double growth = Math.pow(LARGEST_GROWTH * workable / least, step / (SCALES - 1.0));
      scales.add(Planner.roundedUp(least * growth, 3));
    }
    return scales;
  }

  private Floor best(List<Double> scales) {
    double slant = smallestSlant();
    for (double radians : slant == 0 ? List.of(0.0) : List.of(0.0, slant)) {
      for (double scale : scales) {
        Optional<Floor> found = squareToWalls(scale, radians);
        if (found.isPresent()) {
          return room.place(found.get());
        }
      }
    }
    Floor nearest =
        Collections.max(
            tried.stream().map(this::turnedBest).toList(),
            Comparator.comparingDouble(floor -> fitScore(floor.extent())));
    if (room.border(nearest.extent()) < 0) {
      throw tooSmall(nearest.extent());
    }
    return room.place(nearest);
  }

  /** A floor at that angle, or a quarter turn on, that keeps from the walls. */
  private Optional<Floor> squareToWalls(double scale, double radians) {
    List<Track> turns =
        Stream.of(radians, radians + QUARTER_TURN)
            .map(angle -> Positions.moved(track, scale, angle, new Point(0, 0)))
            .toList();
    List<Planner> planners = new ArrayList<>();
    turns.forEach(turned -> planners.add(new Planner(turned, 1)));
    if (searches) {
      turns.forEach(turned -> planners.addAll(betweenWalls(turned)));
    }
    for (Planner planner : planners) {
      try {
        Floor floor = planner.plan(bays, Marker.VERSION);
        if (room.keepsFromWalls(floor)) {
          return Optional.of(floor);
        }
        tried.add(floor);
      } catch (NoRoom cramped) {
        // The next may have room.
      }
    }
    return Optional.empty();
  }

  /** Left to itself, a planner makes the area small, whatever the room's shape. */
  private List<Planner> betweenWalls(Track turned) {
    Extent junctions = extent(centres(turned), 0);
    double spareWidth = room.width() - 2 * Room.WALL_GAP - junctions.width();
    double spareDepth = room.depth() - 2 * Room.WALL_GAP - junctions.depth();
    List<Planner> planners = new ArrayList<>();
    for (double left : spareWidth < 0 || spareDepth < 0 ? List.<Double>of() : SHARES) {
      for (double front : SHARES) {
        planners.add(
            new Planner(turned, 1)
                .within(
                    new Extent(
                        junctions.left() - left * spareWidth,
                        junctions.bottom() - front * spareDepth,
                        junctions.right() + (1 - left) * spareWidth,
                        junctions.top() + (1 - front) * spareDepth)));
      }
    }
    return planners;
  }

  /** The turn that lays an edge along a wall, and gives the junctions the smallest rectangle. */
  private double smallestSlant() {
    List<Point> centres = centres(Positions.moved(track, tried.get(0).scale(), 0, new Point(0, 0)));
    Stream<Double> slants =
        track.edges().stream()
            .map(edge -> centres.get(edge.to()).minus(centres.get(edge.from())).radians())
            .map(radians -> Math.IEEEremainder(-radians, QUARTER_TURN));
    return Stream.concat(Stream.of(0.0), slants)
        .min(Comparator.comparingLong(slant -> Math.round(100 * extent(centres, slant).area())))
        .orElseThrow();
  }

  /** To a degree, the turn that has most merit. */
  private Floor turnedBest(Floor floor) {
    List<Point> ends = new ArrayList<>();
    for (Junction junction : floor.junctions()) {
      ends.add(junction.centre());
      junction.bayTapes().forEach(tape -> ends.addAll(List.of(tape.from(), tape.to())));
    }
    double best =
        IntStream.range(0, 180)
            .mapToObj(Math::toRadians)
            .max(Comparator.comparingDouble(radians -> fitScore(extent(ends, radians))))
            .orElseThrow();
    return Positions.moved(floor, best, new Point(0, 0));
  }

  /** The border that it leaves, or else below 0, the area by which the room would have to grow. */
  private double fitScore(Extent extent) {
    double border = room.border(extent);
    double grown = Math.max(room.width(), extent.width()) * Math.max(room.depth(), extent.depth());
    return border >= 0 ? border : room.width() * room.depth() - grown;
  }

  private static List<Point> centres(Track track) {
    return IntStream.range(0, track.nodeCount())
        .mapToObj(node -> track.position(node).orElseThrow())
        .toList();
  }

  private static Extent extent(List<Point> points, double radians) {
    return points.stream()
        .map(point -> Extent.around(Positions.turned(point, radians)))
        .reduce(Extent::with)
        .orElseThrow();
  }

  private BadInputException tooSmall(Extent needed) {
    List<String> lacking = new ArrayList<>();
    if (needed.width() > room.width()) {
      lacking.add(metres(needed.width() - room.width()) + " m in width");
    }
    if (needed.depth() > room.depth()) {
      lacking.add(metres(needed.depth() - room.depth()) + " m in depth");
    }
    Room around = Room.around(needed);
    Room enough =
        new Room(Math.max(room.width(), around.width()), Math.max(room.depth(), around.depth()));
    return new BadInputException(
        "The floor does not fit a room of %s m. At best it takes %s x %s m, so the room lacks %s. Use --room %s, a smaller track, or fewer robots."
            .formatted(
                room,
                metres(needed.width()),
                metres(needed.depth()),
                String.join(" and ", lacking),
                enough));
  }

  private static String metres(double metres) {
    return String.format(Locale.ROOT, "%.2f", Math.ceil(100 * metres - 1e-6) / 100);
  }
}
