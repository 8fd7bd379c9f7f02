package dispersion.clock;

/** The robot that holds a seat: one life of one name. */
final class Member {
  final Seat seat;
  final String name;
  final long life;

  /** The clock's beat when this life was admitted. */
  final long firstBeat;

  /** The latest beat that it has echoed, and when. */
  long beat;

  long heardAtMillis;

  /** Whether it has confirmed its admission. */
  boolean ready;

  /** Whether it has been reported gone, or has fallen silent, and since when. */
  boolean lost;

  long lostAtMillis;

  /** Why it may not drive; empty if it may. */
  String held = "";

  /** The last thing that it had to tell the operator. */
  String remark = "";

  Member(Seat seat, String name, long life, long firstBeat, long nowMillis) {
    this.seat = seat;
    this.name = name;
    this.life = life;
    this.firstBeat = firstBeat;
    heardAtMillis = nowMillis;
  }

  boolean isPresent() {
    return ready && !lost;
  }
}
