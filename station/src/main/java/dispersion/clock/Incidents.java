package dispersion.clock;

import dispersion.link.Wire;
import dispersion.proto.Entry;
import dispersion.proto.Incident;

/** Makes the entries by which a log remembers what went wrong with a robot. */
final class Incidents {
  private Incidents() {}

  static Entry of(Seat seat, Incident.Kind kind, String text) {
    Incident.Builder incident =
        Incident.newBuilder().setSeat(seat.number).setKind(kind).setText(Wire.reason(text));
    return Entry.newBuilder().setIncident(incident).build();
  }
}
