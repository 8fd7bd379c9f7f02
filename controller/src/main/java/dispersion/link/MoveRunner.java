package dispersion.link;

import dispersion.proto.Move;
import dispersion.proto.Place;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Has a body drive a whole move, which needs no route. A move outlasts a change of clock. */
final class MoveRunner {
  /** Is told on the bus's thread. */
  interface Listener {
    void arrived(Move move, Place place);

    void failed(RuntimeException cause);
  }

  private final Bus bus;
  private final Body body;
  private final Executor motion;
  private final Listener listener;
  private @Nullable Move underWay;

  MoveRunner(Bus bus, Body body, Executor motion, Listener listener) {
    this.bus = bus;
    this.body = body;
    this.motion = motion;
    this.listener = listener;
  }

  boolean isDriving() {
    return underWay != null;
  }

  void start(Move move) {
    underWay = move;
    body.route(move);
    motion.execute(() -> drive(move));
  }

  void abandon() {
    if (underWay != null) {
      body.abandonMove();
      underWay = null;
    }
  }

  /** Runs on {@code motion}. */
  private void drive(Move move) {
    try {
      body.move(move.getPort());
      Place place = body.place();
      bus.execute(() -> finish(move, () -> listener.arrived(move, place)));
    } catch (RuntimeException e) {
      bus.execute(() -> finish(move, () -> listener.failed(e)));
    }
  }

  @SuppressWarnings("ReferenceEquality") // An equal move of another run is another move.
  private void finish(Move move, Runnable then) {
    if (underWay == move) {
      underWay = null;
      then.run();
    }
  }
}
