package dispersion.clock;

import dispersion.link.Body;
import dispersion.proto.Admit;
import dispersion.proto.Hello;
import dispersion.proto.Move;
import dispersion.proto.Place;
import dispersion.track.Tokens;
import dispersion.track.Track;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Physical robots without the physics. They keep their places through a reboot, take time to move,
 * and flip real coins. Any two that would meet on a junction or in a bay fail the test.
 */
final class Trolleys {
  private final VirtualFleet fleet;
  private final Track track;
  private final Tokens tokens;
  private final Map<String, Trolley> floor = new HashMap<>();

  Trolleys(VirtualFleet fleet) {
    this.fleet = fleet;
    track = fleet.scenario.track();
    tokens = new Tokens(track);
  }

  void put(String name, int node, int bay) {
    Trolley trolley = floor.computeIfAbsent(name, unused -> new Trolley());
    trolley.parked = Place.newBuilder().setNode(tokens.of(node)).setBay(bay).build();
  }

  void remove(String name) {
    floor.remove(name);
  }

  Network.Client boot(String name) {
    Trolley trolley = floor.get(name);
    return fleet.boot(
        name,
        trolley,
        bus ->
            move -> {
              trolley.setOut();
              fleet.network.after(fleet.random.nextInt(400), () -> bus.execute(move));
            });
  }

  private final class Trolley implements Body {
    /** Null between bays. */
    Place parked;

    Move route;
    OptionalInt entryPort = OptionalInt.empty();

    void setOut() {
      if (parked != null && parked.equals(route.getTo().toBuilder().clearEntryPort().build())) {
        return;
      }
      require(
          parked == null || parked.getNode() == route.getFrom(),
          "A robot was sent from where it is not.");
      parked = null;
      for (Trolley other : floor.values()) {
        require(
            other.equals(this)
                || other.parked != null
                || Collections.disjoint(junctions(), other.junctions()),
            "Two robots drive on one junction.");
      }
    }

    private List<Integer> junctions() {
      return List.of(route.getFrom(), route.getTo().getNode());
    }

    @Override
    public void move(int port) {
      parked = route.getTo().toBuilder().clearEntryPort().build();
      entryPort = OptionalInt.of(route.getTo().getEntryPort());
      require(
          floor.values().stream().filter(other -> parked.equals(other.parked)).count() == 1,
          "Two robots are in one bay.");
    }

    @Override
    public void introduce(Hello.Builder hello) {
      hello.setPhysical(true);
      Optional.ofNullable(parked).ifPresent(hello::setPlace);
    }

    @Override
    public void assume(Admit admit) {
      entryPort =
          admit.getPlace().hasEntryPort()
              ? OptionalInt.of(admit.getPlace().getEntryPort())
              : OptionalInt.empty();
    }

    @Override
    public void route(Move move) {
      route = move;
    }

    @Override
    public Place place() {
      return route.getTo();
    }

    @Override
    public int degree() {
      return track.degree(tokens.node(parked.getNode()).orElseThrow());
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
