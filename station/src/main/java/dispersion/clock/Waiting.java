package dispersion.clock;

import java.util.List;
import java.util.stream.Collectors;

/** Says in words whom a run is waiting for. */
final class Waiting {
  private static final int MOST_NAMED = 3;

  private final Ledger ledger;
  private final Roster roster;
  private final Placement placement;

  Waiting(Ledger ledger, Roster roster, Placement placement) {
    this.ledger = ledger;
    this.roster = roster;
    this.placement = placement;
  }

  /** The seats whose robot must join, answer or arrive before the run goes on. */
  List<Seat> seats() {
    if (!roster.isComplete()) {
      return roster.missing().toList();
    }
    if (ledger.conversations().isEmpty()) {
      return ledger.movers().stream().filter(Seat::mayDrive).toList();
    }
    return ledger.conversations().stream()
        .flatMap(conversation -> conversation.awaited.stream().mapToObj(ledger.seats()::get))
        .toList();
  }

  /** For example, "robot 'r2' at 'hall' to answer in round 7". */
  String describe() {
    List<Seat> seats = seats();
    long unnamed = seats.stream().filter(seat -> seat.name == null).count();
    if (unnamed > 0 && unnamed == seats.size()) {
      return "%d more robot%s to join %s"
          .formatted(unnamed, unnamed == 1 ? "" : "s", placement.whereabouts(seats.get(0)));
    }
    String robots =
        seats.stream()
            .limit(MOST_NAMED)
            .map(
                seat ->
                    seat.name().map(name -> "robot '" + name + "' ").orElse("a robot ")
                        + placement.whereabouts(seat))
            .collect(Collectors.joining(", "));
    String more =
        seats.size() > MOST_NAMED ? " and %d more".formatted(seats.size() - MOST_NAMED) : "";
    String task =
        !roster.isComplete() ? "join" : ledger.conversations().isEmpty() ? "arrive" : "answer";
    return "%s%s to %s in round %d".formatted(robots, more, task, ledger.round());
  }
}
