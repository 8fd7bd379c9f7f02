package dispersion.traffic;

import static java.util.Objects.requireNonNull;

import dispersion.floor.Floor;
import dispersion.marker.Marker;
import dispersion.marker.Measures;
import dispersion.proto.Trip;
import dispersion.proto.Waypoint;
import dispersion.track.Point;
import dispersion.track.Tokens;
import dispersion.track.Track;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A floor as traffic control sees it: spots, and the legs that lead from one to the next. A bay is
 * no spot, as it is kept for one robot anyway.
 *
 * <p>A run without a sheet knows only its track. Its floor is then one of version 1, with a siding
 * at each junction and edges of unknown length.
 */
public final class Layout {
  /** From a junction's centre to a leaving robot that is clear of it. */
  private static final int EXIT_MILLIMETRES = 470;

  /** The same where lines are closer together. */
  private static final int NARROW_EXIT_MILLIMETRES = 510;

  /** Each end of an edge takes this much, for a robot that leaves or waits there. */
  private static final double END_METRES = 0.5;

  /** On a shorter edge, a robot that has just left would block one that waits at the far end. */
  private static final double TWO_ROBOT_EDGE_METRES = 1.45;

  /**
   * A robot measures a stretch by its speed, which may be out by a sixth. With two stretches of
   * this length, robots that wait in file still keep apart. A third would add too much error.
   */
  private static final double STRETCH_METRES = 0.65;

  private static final int MOST_STRETCHES = 2;

  /** A spot's number is its node's in the high half, and one of these in the low half. */
  private static final int DISC = 0;

  private static final int SIDING = 1;
  private static final int FIRST_PORT = 2;
  private static final int SPOTS_A_PORT = 1 + MOST_STRETCHES;

  private final Track track;
  private final Tokens tokens;
  private final @Nullable Floor floor;

  private Layout(Track track, @Nullable Floor floor) {
    this.track = track;
    this.floor = floor;
    tokens = new Tokens(track);
  }

  public static Layout of(Floor floor) {
    return new Layout(floor.track(), floor);
  }

  public static Layout withoutSheet(Track track) {
    return new Layout(track, null);
  }

  public Track track() {
    return track;
  }

  public Tokens tokens() {
    return tokens;
  }

  /** The version of the floor's tags. */
  public int version() {
    return floor == null ? 1 : floor.version();
  }

  public Optional<Floor> floor() {
    return Optional.ofNullable(floor);
  }

  public boolean hasSheet() {
    return floor != null;
  }

  /** Without a sheet, the robots find out from the tags if there are too few. */
  public int bays(int node) {
    return floor == null ? Marker.MAX_BAYS : floor.junctions().get(node).bays();
  }

  /** From a bay to the disc. The first leg is the bay itself. */
  List<Trip.Leg> fromBay(int node, int bay) {
    List<Trip.Leg> legs = new ArrayList<>();
    legs.add(leg(waypoint(node, Waypoint.Kind.BAY, bay), true));
    legs.add(leg(waypoint(node, Waypoint.Kind.TURNED, bay), true));
    if (isInSiding(node, bay)) {
      legs.add(leg(waypoint(node, Waypoint.Kind.SIDING, 0), true, spot(node, SIDING)));
    }
    legs.add(disc(node));
    return legs;
  }

  /** From the entry bar of a port to the disc. The first leg is the bar itself. */
  List<Trip.Leg> fromBar(int node, int port) {
    return List.of(entry(node, port), disc(node));
  }

  /** From the disc into a bay. */
  List<Trip.Leg> toBay(int node, int bay) {
    Trip.Leg parked = leg(waypoint(node, Waypoint.Kind.BAY, bay), true);
    return isInSiding(node, bay)
        ? List.of(leg(waypoint(node, Waypoint.Kind.SIDING, 0), false, spot(node, SIDING)), parked)
        : List.of(parked);
  }

  /** From the disc along a port's edge, to the entry bar of the next junction. */
  List<Trip.Leg> along(int node, int port) {
    int far = track.neighbour(node, port);
    int farPort = track.entryPort(node, port);
    double metres =
        floor == null ? Measures.SHORTEST_EDGE : centre(node).minus(centre(far)).length();
    // Bars of version 1 are nearer their discs, so even the shortest edge has room for two.
    boolean mayStop = version() == 1 || metres >= TWO_ROBOT_EDGE_METRES;
    int clear = hasRoomAtBars(node) ? EXIT_MILLIMETRES : NARROW_EXIT_MILLIMETRES;
    List<Trip.Leg> legs = new ArrayList<>();
    legs.add(
        leg(
            waypoint(node, Waypoint.Kind.EXIT, port).setMillimetres(clear),
            mayStop,
            bar(node, port)));

    double between = metres - 2 * END_METRES;
    int stretches = Math.min(MOST_STRETCHES, (int) (between / STRETCH_METRES) - 1);
    for (int stretch = 1; stretch <= stretches; stretch++) {
      // A stretch has one number, whichever way it is driven.
      long spot =
          node < far ? bar(node, port) + stretch : bar(far, farPort) + stretches + 1 - stretch;
      int millimetres = (int) Math.round(1000 * between / (stretches + 1));
      legs.add(
          leg(waypoint(node, Waypoint.Kind.STRETCH, port).setMillimetres(millimetres), true, spot));
    }
    legs.add(entry(far, farPort));
    return legs;
  }

  /** From anywhere at a junction to anywhere at the next: both discs and the edge, all at once. */
  List<Trip.Leg> wholeEdge(int node, int port) {
    int far = track.neighbour(node, port);
    long[] spots =
        Stream.concat(Stream.of(disc(node), disc(far)), along(node, port).stream())
            .flatMap(leg -> leg.getSpotsList().stream())
            .mapToLong(Long::longValue)
            .distinct()
            .toArray();
    return List.of(
        leg(waypoint(node, Waypoint.Kind.BAY, 0), true),
        leg(waypoint(far, Waypoint.Kind.DISC, 0), false, spots),
        leg(waypoint(far, Waypoint.Kind.BAY, 0), true));
  }

  private Trip.Leg entry(int node, int port) {
    Waypoint.Builder entry = waypoint(node, Waypoint.Kind.ENTRY, port);
    return hasRoomAtBars(node)
        ? leg(entry, true, bar(node, port))
        : leg(entry, true, bar(node, port), spot(node, DISC));
  }

  Trip.Leg disc(int node) {
    return leg(waypoint(node, Waypoint.Kind.DISC, 0), true, spot(node, DISC));
  }

  private boolean isInSiding(int node, int bay) {
    return floor == null || bay >= floor.junctions().get(node).stubRadians().size();
  }

  private boolean hasRoomAtBars(int node) {
    return floor != null && floor.junctions().get(node).hasRoomAtBars();
  }

  private Point centre(int node) {
    return requireNonNull(floor).junctions().get(node).centre();
  }

  private static long bar(int node, int port) {
    return spot(node, FIRST_PORT + port * SPOTS_A_PORT);
  }

  private static long spot(int node, int index) {
    return (long) node << Integer.SIZE | index;
  }

  private Waypoint.Builder waypoint(int node, Waypoint.Kind kind, int number) {
    return Waypoint.newBuilder().setNode(tokens.of(node)).setKind(kind).setNumber(number);
  }

  private static Trip.Leg leg(Waypoint.Builder to, boolean mayStop, long... spots) {
    Trip.Leg.Builder leg = Trip.Leg.newBuilder().setTo(to).setMayStop(mayStop);
    Arrays.stream(spots).forEach(leg::addSpots);
    return leg.build();
  }
}
