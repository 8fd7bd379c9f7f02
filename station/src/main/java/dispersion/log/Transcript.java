package dispersion.log;

import dispersion.clock.Journal;
import dispersion.clock.RunState;
import dispersion.clock.Seat;
import dispersion.link.Vocabulary;
import dispersion.link.Wire;
import dispersion.proto.Entry;
import dispersion.proto.Incident;
import dispersion.proto.Stepped;
import dispersion.proto.Trip;
import dispersion.proto.Turn;
import dispersion.track.Track;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Words a run's entries, one line each. It must be given each after the run state has taken it. */
public final class Transcript implements Journal {
  private final RunState runState;
  private final Track track;
  private final Vocabulary vocabulary;
  private final @Nullable String only;
  private final Consumer<String> lines;
  private long round;

  /** With {@code only}, just the lines of the robot of that name. */
  public Transcript(RunState runState, @Nullable String only, Consumer<String> lines) {
    this.runState = runState;
    this.only = only;
    this.lines = lines;
    track = runState.scenario().track();
    vocabulary = new Vocabulary(runState.scenario().algorithm());
  }

  @Override
  public void append(Entry entry) {
    switch (entry.getEventCase()) {
      case SEATED ->
          line(entry.getSeated().getSeat(), "", seat -> "joins at " + track.name(seat.node()));
      case STEPPED -> stepped(entry.getStepped());
      case GRANTED ->
          line(
              entry.getGranted().getSeat(),
              "",
              seat -> "may drive, to bay " + entry.getGranted().getBay());
      case ROUTED ->
          line(entry.getRouted().getSeat(), "", seat -> describe(entry.getRouted().getTrip()));
      case MOVED ->
          line(
              entry.getMoved().getSeat(),
              "",
              seat ->
                  "enters %s by port %d"
                      .formatted(track.name(seat.node()), entry.getMoved().getEntryPort()));
      case DISPLACED -> line(entry.getDisplaced().getSeat(), "", seat -> "is moved by hand");
      case INCIDENT ->
          line(entry.getIncident().getSeat(), "", seat -> describe(entry.getIncident()));
      default -> {}
    }
  }

  private static String describe(Incident incident) {
    return switch (incident.getKind()) {
      case LOST -> "is lost";
      case BACK -> "is back";
      default -> "has a fault";
    };
  }

  private static String describe(Trip trip) {
    return (trip.getIsMove() ? "may drive, to bay " : "parks in bay ") + trip.getBay();
  }

  private void stepped(Stepped stepped) {
    Turn turn = stepped.getTurn();
    if (isShown(runState.seats().get(stepped.getSeat())) && turn.getRound() > round) {
      round = turn.getRound();
      lines.accept("Round " + round);
    }
    String coins =
        turn.getCoinsList().stream()
            .map(heads -> heads ? "flips heads, " : "flips tails, ")
            .collect(Collectors.joining());
    line(
        stepped.getSeat(),
        "." + turn.getSubround(),
        seat ->
            "at %s hears %s; %s%s [%s]"
                .formatted(
                    track.name(seat.node()),
                    seat.heard(),
                    coins,
                    Wire.step(turn, vocabulary),
                    seat.standing().role()));
  }

  private void line(int number, String subround, Function<Seat, String> words) {
    Seat seat = runState.seats().get(number);
    if (isShown(seat)) {
      lines.accept("  %-4s %s %s".formatted(subround, seat.label(), words.apply(seat)));
    }
  }

  private boolean isShown(Seat seat) {
    return only == null || only.equals(seat.label());
  }
}
