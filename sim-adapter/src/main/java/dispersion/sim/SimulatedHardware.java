package dispersion.sim;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.controller.HardwareAbstraction;
import dispersion.track.Track;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;

/** A robot that is a point on a {@link Track}, and moves in no time. */
public final class SimulatedHardware implements HardwareAbstraction {
  private final Track track;
  private final BooleanSupplier coin;
  private int node;
  private int entryPort;

  /** A robot that has not moved yet. */
  public SimulatedHardware(Track track, int node, BooleanSupplier coin) {
    this(track, node, NO_PORT, coin);
  }

  SimulatedHardware(Track track, int node, int entryPort, BooleanSupplier coin) {
    this.track = track;
    this.node = Objects.checkIndex(node, track.nodeCount());
    this.entryPort = entryPort;
    this.coin = coin;
  }

  /** Where the robot is. The algorithm cannot ask this. */
  public int node() {
    return node;
  }

  @Override
  public int degree() {
    return track.degree(node);
  }

  @Override
  public OptionalInt entryPort() {
    return entryPort == NO_PORT ? OptionalInt.empty() : OptionalInt.of(entryPort);
  }

  @Override
  public boolean flipCoin() {
    return coin.getAsBoolean();
  }

  @Override
  public void move(int port) {
    entryPort = track.entryPort(node, port);
    node = track.neighbour(node, port);
  }
}
