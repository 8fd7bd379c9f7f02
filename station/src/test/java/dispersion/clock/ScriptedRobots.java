package dispersion.clock;

import dispersion.link.Body;
import dispersion.link.MoveException;
import dispersion.proto.Admit;
import dispersion.proto.Hello;
import dispersion.proto.Move;
import dispersion.proto.Place;
import dispersion.proto.Route;
import dispersion.proto.TripProgress;
import dispersion.proto.Waypoint;
import dispersion.track.Tokens;
import dispersion.track.Track;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Physical robots without the physics, on a floor of version 1. They keep their places through a
 * reboot, take time to move, and flip real coins. Some follow routes, and some only whole moves, as
 * those of the first release do. Any two that would meet fail the test.
 */
final class ScriptedRobots {
  private static final int LONGEST_STEP_MILLIS = 100;

  private final VirtualFleet fleet;
  private final Track track;
  private final Tokens tokens;
  private final Map<String, ScriptedRobot> floor = new HashMap<>();

  ScriptedRobots(VirtualFleet fleet) {
    this.fleet = fleet;
    track = fleet.scenario.track();
    tokens = new Tokens(track);
  }

  void put(String name, int node, int bay, boolean takesRoutes) {
    floor.put(
        name, new ScriptedRobot(waypoint(tokens.of(node), Waypoint.Kind.BAY, bay), takesRoutes));
  }

  void remove(String name) {
    floor.remove(name);
  }

  Network.Client boot(String name) {
    ScriptedRobot scripted = floor.get(name);
    scripted.abandonMove();
    scripted.isMoving = false;
    return fleet.boot(
        name,
        scripted,
        bus ->
            drive ->
                fleet.network.after(
                    fleet.random.nextInt(LONGEST_STEP_MILLIS), () -> bus.execute(drive)));
  }

  private static Waypoint waypoint(int token, Waypoint.Kind kind, int number) {
    return Waypoint.newBuilder().setNode(token).setKind(kind).setNumber(number).build();
  }

  private final class ScriptedRobot implements Body {
    final boolean takesRoutes;
    Waypoint at;
    boolean knowsItsPlace;
    boolean isMoving;
    Move move;
    Route route = Route.getDefaultInstance();
    TripProgress progress = TripProgress.getDefaultInstance();
    OptionalInt entryPort = OptionalInt.empty();

    ScriptedRobot(Waypoint at, boolean takesRoutes) {
      this.at = at;
      this.takesRoutes = takesRoutes;
    }

    /** The floor that a robot takes up there, in words that owe nothing to traffic control. */
    private Set<String> room(Waypoint waypoint) {
      String junction = tokens.describe(waypoint.getNode());
      return switch (waypoint.getKind()) {
        case BAY, TURNED -> Set.of("bay " + waypoint.getNumber() + " of " + junction);
        case SIDING -> Set.of("the siding of " + junction);
        case DISC -> Set.of(junction);
        case ENTRY -> Set.of(junction, "port " + waypoint.getNumber() + " of " + junction);
        default -> Set.of("port " + waypoint.getNumber() + " of " + junction);
      };
    }

    private void driveTo(Waypoint next) {
      at = next;
      for (ScriptedRobot other : floor.values()) {
        require(
            other.equals(this) || Collections.disjoint(room(at), room(other.at)),
            "Two robots meet at " + room(at) + ".");
      }
    }

    @Override
    public void route(Move next) {
      move = next;
      isMoving = true;
    }

    @Override
    public void move(int port) {
      Place to = move.getTo();
      Waypoint bay = waypoint(to.getNode(), Waypoint.Kind.BAY, to.getBay());
      if (!at.equals(bay)) {
        require(at.getNode() == move.getFrom(), "A robot was sent from where it is not.");
        List.of(
                waypoint(move.getFrom(), Waypoint.Kind.SIDING, 0),
                waypoint(move.getFrom(), Waypoint.Kind.DISC, 0),
                waypoint(move.getFrom(), Waypoint.Kind.EXIT, port),
                waypoint(to.getNode(), Waypoint.Kind.ENTRY, to.getEntryPort()),
                waypoint(to.getNode(), Waypoint.Kind.SIDING, 0),
                bay)
            .forEach(this::driveTo);
      }
      entryPort = OptionalInt.of(to.getEntryPort());
      isMoving = false;
    }

    @Override
    public void follow(Route next) {
      require(takesRoutes, "A robot that takes no routes was sent one.");
      route = next;
    }

    /** One waypoint at a time, so that others drive and faults strike in between. */
    @Override
    public TripProgress drive(Consumer<TripProgress> passing) {
      List<Waypoint> way = route.getWaypointsList();
      if (way.isEmpty()) {
        throw new MoveException("Its trip was called off.");
      }
      if (progress.getTrip() != route.getTrip()) {
        knowsItsPlace =
            route.getReached() == 0
                && at.equals(way.get(0))
                && (knowsItsPlace || at.getKind() == Waypoint.Kind.BAY);
        progress =
            TripProgress.newBuilder().setTrip(route.getTrip()).setLost(!knowsItsPlace).build();
      }
      int reached = progress.getReached();
      if (progress.getLost() && route.getSearch()) {
        require(way.contains(at), "A robot was sent from where it is not.");
        way.subList(way.indexOf(at), way.size()).forEach(this::driveTo);
        knowsItsPlace = true;
        reached = way.size() - 1;
      } else if (!progress.getLost() && reached < route.getCleared()) {
        driveTo(way.get(++reached));
      }
      progress = progress.toBuilder().setReached(reached).setLost(!knowsItsPlace).build();
      if (reached == way.size() - 1 && route.hasMove()) {
        entryPort = OptionalInt.of(at.getNumber());
      }
      return progress;
    }

    @Override
    public void abandonMove() {
      route = Route.getDefaultInstance();
      progress = TripProgress.getDefaultInstance();
      knowsItsPlace = false;
    }

    @Override
    public void introduce(Hello.Builder hello) {
      hello.setPhysical(true).setTakesRoutes(takesRoutes);
      boolean mayDrive =
          isMoving || (route.getTrip() != 0 && progress.getTrip() != route.getTrip());
      if (!mayDrive && at.getKind() == Waypoint.Kind.BAY) {
        hello.setPlace(Place.newBuilder().setNode(at.getNode()).setBay(at.getNumber()));
      } else if (!mayDrive && at.getKind() == Waypoint.Kind.ENTRY) {
        hello.setPlace(Place.newBuilder().setNode(at.getNode()).setEntryPort(at.getNumber()));
      }
    }

    @Override
    public void assume(Admit admit) {
      entryPort =
          admit.getPlace().hasEntryPort()
              ? OptionalInt.of(admit.getPlace().getEntryPort())
              : OptionalInt.empty();
    }

    @Override
    public Place place() {
      return Place.newBuilder().setNode(at.getNode()).setEntryPort(entryPort.orElseThrow()).build();
    }

    @Override
    public int degree() {
      return track.degree(tokens.node(at.getNode()).orElseThrow());
    }

    @Override
    public OptionalInt entryPort() {
      return entryPort;
    }

    @Override
    public boolean flipCoin() {
      return fleet.random.nextBoolean();
    }
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }
}
