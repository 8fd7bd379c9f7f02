package dispersion.clock;

import dispersion.proto.Place;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The lives that hold no seat: newcomers, spares, and those turned away or replaced. */
final class SeatCandidates {
  /** The most lives remembered. A flood of strangers evicts the oldest. */
  private static final int CAPACITY = 4_096;

  private final BeaconSender beacons;
  private final Map<Long, SeatCandidate> byLife = new LinkedHashMap<>();

  SeatCandidates(BeaconSender beacons) {
    this.beacons = beacons;
  }

  /** The candidate with that life, who is new if there has been none. */
  SeatCandidate of(String name, long life) {
    if (byLife.size() >= CAPACITY && !byLife.containsKey(life)) {
      byLife.remove(byLife.keySet().iterator().next());
    }
    return byLife.computeIfAbsent(life, unused -> new SeatCandidate(name, life, beacons.beat()));
  }

  void remove(SeatCandidate candidate) {
    byLife.remove(candidate.life);
  }

  void onGone(String name, long connection) {
    for (SeatCandidate candidate : byLife.values()) {
      if (candidate.name.equals(name)
          && LivenessMonitor.mayBeSame(connection, candidate.hello.getConnection())) {
        candidate.contact = Contact.LOST;
      }
    }
  }

  /** Where candidates have been known to stand within that time. */
  Stream<Place> placesWithin(int millis) {
    return byLife.values().stream()
        .filter(each -> beacons.nowMillis() - each.lastPlaceMillis < millis)
        .map(each -> each.lastPlace);
  }

  private Stream<SeatCandidate> heardWithin(int millis) {
    return byLife.values().stream()
        .filter(each -> each.hello.getBeat() > 0)
        .filter(each -> beacons.nowMillis() - each.heardAtMillis < millis);
  }

  /**
   * Those that are alive now and could have a seat. Of one name's lives, only the latest counts.
   */
  Collection<SeatCandidate> available() {
    Map<String, SeatCandidate> latest = new LinkedHashMap<>();
    heardWithin(LivenessMonitor.TWO_BEATS_MILLIS)
        .filter(each -> each.contact == Contact.HEARD && each.state == SeatCandidate.State.APPLYING)
        .forEach(
            each ->
                latest.merge(
                    each.name,
                    each,
                    (one, other) -> one.hello.getBeat() > other.hello.getBeat() ? one : other));
    return latest.values();
  }
}
