package dispersion.clock;

import dispersion.proto.Hello;
import dispersion.proto.Place;
import org.jspecify.annotations.Nullable;

/** A life that asks for a seat and has none. */
final class SeatCandidate {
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

  /** Whether its last will has come since its latest hello. */
  boolean gone;

  /** Whether it once held a seat that has gone to another. */
  boolean unseated;

  @Nullable String refusal;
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
    gone = false;
    return true;
  }

  void standsAt(Place place, long nowMillis) {
    lastPlace = place;
    lastPlaceMillis = nowMillis;
  }
}
