package dispersion.session;

import static java.util.Objects.requireNonNull;

import dispersion.link.RobotLink;
import dispersion.proto.Place;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/** Puts what happens to a robot's link into words, and says nothing twice in a row. */
final class SessionLog implements RobotLink.Listener {
  private final Consumer<String> notices;
  private final AtomicReference<CompletableFuture<Boolean>> endOfRun =
      new AtomicReference<>(new CompletableFuture<>());
  private Optional<String> connectionTrouble = Optional.empty();
  private String waitingFor = "";

  SessionLog(Consumer<String> notices) {
    this.notices = notices;
  }

  /** Hands out each end once, so that one is not missed if it comes before it is asked for. */
  CompletableFuture<Boolean> endOfRun() {
    CompletableFuture<Boolean> end = requireNonNull(endOfRun.get());
    return end.whenComplete(
        (done, never) -> endOfRun.compareAndSet(end, new CompletableFuture<>()));
  }

  void connection(Optional<String> trouble) {
    if (!trouble.equals(connectionTrouble)) {
      notices.accept(trouble.orElse("Connected to the broker."));
      connectionTrouble = trouble;
    }
  }

  @Override
  public void keptWaiting(String reason) {
    if (!reason.isEmpty() && !reason.equals(waitingFor)) {
      notices.accept(reason);
    }
    waitingFor = reason;
  }

  @Override
  public void admitted(Place place) {
    waitingFor = "";
    notices.accept("Admitted to a run.");
  }

  @Override
  public void ended(boolean done, String reason) {
    notices.accept(done ? "The run is done." : "The run failed. " + reason);
    requireNonNull(endOfRun.get()).complete(done);
  }

  @Override
  public void silent(boolean terminated) {
    notices.accept("The station has fallen silent. The robot stands still until it is back.");
  }

  @Override
  public void unanswered(String advice) {
    notices.accept(advice);
  }

  @Override
  public void refused(String reason) {
    notices.accept("Turned away. " + reason);
  }

  @Override
  public void faulted(String reason) {
    notices.accept("Stopped. " + reason);
  }
}
