package dispersion.clock;

import dispersion.proto.Hello;
import dispersion.proto.Place;

/** A life that asks for a seat and has none. */
final class SeatCandidate {
  /** A life only ever goes down this list. */
  enum State {
    APPLYING,
    /** It once held a seat that has gone to another. */
    UNSEATED,
    REFUSED
  }

  final String name;
  final long life;

  /** The clock's beat when this life was first heard. */
  final long firstBeat;

  /** Its latest hello, and when that came. */
  Hello hello = Hello.getDefaultInstance();

  long heardAtMillis;

  /** When it was first heard in the place where it stands now. */
  long placedAtMillis;

  /** The last place in which it was known to stand, and when. A reader misses now and then. */
  Place lastPlace = Place.getDefaultInstance();

  long lastPlaceMillis;

  State state = State.APPLYING;
  Contact contact = Contact.HEARD;

  /** Why it is {@link State#REFUSED}. */
  String refusal = "";

  String lastNotice = "";

  SeatCandidate(String name, long life, long firstBeat) {
    this.name = name;
    this.life = life;
    this.firstBeat = firstBeat;
  }

  /** Takes note of a hello, and returns whether it is later than all before. */
  boolean hear(Hello next, long nowMillis) {
    if (next.getBeat() <= hello.getBeat()) {
      return false;
    }
    if (hello.getBeat() == 0 || !next.getPlace().equals(hello.getPlace())) {
      placedAtMillis = nowMillis;
    }
    if (next.hasPlace()) {
      standsAt(next.getPlace(), nowMillis);
    }
    hello = next;
    heardAtMillis = nowMillis;
    contact = Contact.HEARD;
    return true;
  }

  void standsAt(Place place, long nowMillis) {
    lastPlace = place;
    lastPlaceMillis = nowMillis;
  }

  void unseat() {
    if (state == State.APPLYING) {
      state = State.UNSEATED;
    }
  }

  void refuse(String reason) {
    state = State.REFUSED;
    refusal = reason;
  }
}
