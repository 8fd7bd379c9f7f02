package dispersion.link;

import dispersion.proto.Answer;
import dispersion.proto.Arrival;
import dispersion.proto.Fault;
import dispersion.proto.Goodbye;
import dispersion.proto.Hello;
import dispersion.proto.Status;
import dispersion.proto.TripProgress;
import dispersion.proto.Turn;

/** Publishes what a robot tells the station, stamped with the version and its present life. */
final class StatusSender {
  private final Bus bus;
  private final RobotLink.Identity identity;
  private long life;

  StatusSender(Bus bus, RobotLink.Identity identity) {
    this.bus = bus;
    this.identity = identity;
    life = identity.lives().getAsLong();
  }

  long life() {
    return life;
  }

  void drawNewLife() {
    life = identity.lives().getAsLong();
  }

  void hello(Hello.Builder hello) {
    send(Status.newBuilder().setHello(hello.setConnection(bus.connection())));
  }

  void goodbye() {
    send(Status.newBuilder().setGoodbye(Goodbye.getDefaultInstance()));
  }

  void fault(Fault fault) {
    send(Status.newBuilder().setFault(fault));
  }

  void progress(TripProgress progress) {
    send(Status.newBuilder().setProgress(progress));
  }

  void arrival(Arrival arrival) {
    send(Status.newBuilder().setArrival(arrival));
  }

  void turn(int node, Turn turn) {
    Answer answer =
        Answer.newBuilder().setVersion(Wire.VERSION).setLife(life).setTurn(turn).build();
    bus.publish(identity.topics().say(node, identity.name()), answer.toByteArray());
  }

  private void send(Status.Builder status) {
    bus.publish(
        identity.topics().status(identity.name()),
        status.setVersion(Wire.VERSION).setLife(life).build().toByteArray());
  }
}
