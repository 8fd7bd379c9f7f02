package dispersion.sim;

import static dispersion.algorithm.Memory.NO_PORT;
import static java.util.Objects.requireNonNull;

import dispersion.link.Body;
import dispersion.link.RobotLink;
import dispersion.proto.Admit;
import dispersion.proto.Hello;
import dispersion.proto.Place;
import dispersion.track.Tokens;
import dispersion.track.Track;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Puts {@link SimulatedHardware} behind a {@link RobotLink}, wherever the clock says it is. */
public final class SimulatedBody implements Body {
  private final Track track;
  private final Tokens tokens;
  private final long fingerprint;
  private @Nullable SimulatedHardware hardware;

  /** The fingerprint is the track's. It takes time to compute, so a fleet shares it. */
  public SimulatedBody(Track track, Tokens tokens, long fingerprint) {
    this.track = track;
    this.tokens = tokens;
    this.fingerprint = fingerprint;
  }

  @Override
  public void introduce(Hello.Builder hello) {
    hello.setTrack(fingerprint);
  }

  @Override
  public void assume(Admit admit) {
    Place place = admit.getPlace();
    hardware =
        new SimulatedHardware(
            track,
            tokens.node(place.getNode()).orElseThrow(),
            place.hasEntryPort() ? place.getEntryPort() : NO_PORT,
            new SeededCoin(admit.getCoinSeed(), admit.getCoinsFlipped()));
  }

  @Override
  public Place place() {
    Place.Builder place = Place.newBuilder().setNode(tokens.of(hardware().node()));
    entryPort().ifPresent(place::setEntryPort);
    return place.build();
  }

  @Override
  public int degree() {
    return hardware().degree();
  }

  @Override
  public OptionalInt entryPort() {
    return hardware().entryPort();
  }

  @Override
  public boolean flipCoin() {
    return hardware().flipCoin();
  }

  @Override
  public void move(int port) {
    hardware().move(port);
  }

  private SimulatedHardware hardware() {
    return requireNonNull(hardware, "The robot has not been admitted to a run.");
  }
}
