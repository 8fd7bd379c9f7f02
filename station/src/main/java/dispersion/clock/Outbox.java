package dispersion.clock;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.link.Bus;
import dispersion.link.Topics;
import dispersion.link.Wire;
import dispersion.proto.Admit;
import dispersion.proto.Command;
import dispersion.proto.Move;
import dispersion.proto.Place;
import dispersion.proto.Refuse;
import dispersion.proto.Route;
import dispersion.proto.Tick;
import dispersion.proto.Wait;
import dispersion.track.Tokens;
import dispersion.track.Track;
import dispersion.traffic.Traffic;

/** Words the clock's messages to robots, and publishes them. */
final class Outbox {
  private final Bus bus;
  private final Topics topics;
  private final long clock;
  private final RunState runState;
  private final Tokens tokens;

  Outbox(Bus bus, Topics topics, long clock, RunState runState, Tokens tokens) {
    this.bus = bus;
    this.topics = topics;
    this.clock = clock;
    this.runState = runState;
    this.tokens = tokens;
  }

  void tick(NodeRound nodeRound) {
    Tick tick =
        Tick.newBuilder()
            .setVersion(Wire.VERSION)
            .setClock(clock)
            .setNode(tokens.of(nodeRound.node))
            .setRound(runState.round())
            .setSubround(nodeRound.subround)
            .addAllHeard(nodeRound.heard)
            .build();
    bus.publish(topics.tick(tick.getNode()), tick.toByteArray());
  }

  void admit(SeatedRobot member) {
    Seat seat = member.seat;
    Admit admit =
        Admit.newBuilder()
            .setAlgorithm(runState.scenario().algorithm().name())
            .setPlace(place(seat, seat.node, seat.entryPort, seat.bay))
            .setLast(seat.last)
            .setCoinSeed(runState.scenario().coinSeed(seat.number))
            .setCoinsFlipped(seat.coinsFlipped)
            .build();
    command(member.name, member.life, Command.newBuilder().setAdmit(admit));
  }

  void move(SeatedRobot member) {
    command(member.name, member.life, Command.newBuilder().setMove(moveOf(member.seat)));
  }

  void route(SeatedRobot member, Traffic.Order order, boolean maySearch) {
    Route.Builder route = order.toRoute().setSearch(maySearch);
    if (order.trip().getIsMove()) {
      route.setMove(moveOf(member.seat));
    }
    command(member.name, member.life, Command.newBuilder().setRoute(route));
  }

  private Move moveOf(Seat seat) {
    return Move.newBuilder()
        .setRound(runState.round())
        .setFrom(tokens.of(seat.node))
        .setPort(seat.last.getPort())
        .setFromJunction(seat.selfParking ? runState.scenario().track().name(seat.node) : "")
        .setTo(place(seat, runState.destination(seat), runState.arrivalPort(seat), seat.grantedBay))
        .build();
  }

  void refuse(String name, long life, String reason) {
    command(
        name,
        life,
        Command.newBuilder().setRefuse(Refuse.newBuilder().setReason(Wire.reason(reason))));
  }

  /** Lets a robot without a seat know that it is heard, and why it has none. */
  void acknowledge(String name, long life, String reason) {
    command(
        name, life, Command.newBuilder().setWait(Wait.newBuilder().setReason(Wire.reason(reason))));
  }

  /** Tells a life that it holds its seat no longer. */
  void unseat(String name, long life) {
    Refuse refuse =
        Refuse.newBuilder().setReason("It no longer holds its seat.").setStandBy(true).build();
    command(name, life, Command.newBuilder().setRefuse(refuse));
  }

  private Place place(Seat seat, int node, int entryPort, int bay) {
    Place.Builder place = Place.newBuilder().setNode(tokens.of(node));
    if (seat.selfParking) {
      Track track = runState.scenario().track();
      place.setJunction(track.name(node)).setDegree(track.degree(node));
    }
    if (entryPort != NO_PORT) {
      place.setEntryPort(entryPort);
    }
    return (bay == Seat.NO_BAY ? place : place.setBay(bay)).build();
  }

  private void command(String name, long life, Command.Builder command) {
    bus.publish(
        topics.command(name), command.setVersion(Wire.VERSION).setLife(life).build().toByteArray());
  }
}
