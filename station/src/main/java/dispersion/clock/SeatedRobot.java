package dispersion.clock;

import dispersion.traffic.Traffic;

/** The robot that holds a seat: one life of one name. */
final class SeatedRobot {
  /** How far a life has come in its seat. Its {@link Contact} may be lost in each of them. */
  enum State {
    /** It has yet to confirm its admission. */
    ADMITTED,
    READY,
    /** It has stopped, and waits for the operator. */
    FAULTY,
    /** The operator has seen to it, and it is being told to begin a new life. */
    DISMISSED
  }

  final Seat seat;
  final String name;
  final long life;

  /** The clock's beat when this life was admitted. */
  final long firstBeat;

  State state = State.ADMITTED;

  /** The latest beat that it has echoed, when, and on which connection. */
  long beat;

  long heardAtMillis;
  long connection;

  Contact contact = Contact.HEARD;

  /** When the contact was last lost. */
  long lostAtMillis;

  /** Whether it follows routes. If not, it gets whole moves. */
  boolean takesRoutes;

  /** The number of the trip on which it has lost its way; 0 if there is none. */
  long lostTrip;

  /** The most of its present move that a self-parking robot has said it has driven; or else 0. */
  int percentDriven;

  /** Why it may not drive; empty if it may. */
  String held = "";

  /** The last thing that it had to tell the operator. */
  String remark = "";

  SeatedRobot(Seat seat, String name, long life, long firstBeat, long nowMillis) {
    this.seat = seat;
    this.name = name;
    this.life = life;
    this.firstBeat = firstBeat;
    heardAtMillis = nowMillis;
  }

  boolean isPresent() {
    return state == State.READY && !isLost();
  }

  boolean isLost() {
    return contact == Contact.LOST;
  }

  boolean hasLostItsWay(Traffic traffic) {
    return lostTrip != 0
        && traffic.order(seat.number).filter(order -> order.number() == lostTrip).isPresent();
  }
}
