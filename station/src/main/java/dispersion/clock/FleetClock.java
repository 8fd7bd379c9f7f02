package dispersion.clock;

import dispersion.RunFailedException;
import dispersion.traffic.Traffic;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Whatever a fleet follows: it sends the beacons, and takes the operator's orders. A fleet has one
 * at a time. Every method must be called from a task of the bus, but for the two futures.
 */
public interface FleetClock {
  /** Subscribes, and then calls the fleet. */
  void start();

  /** Tells the robots that another run is to follow, so that their processes stay. */
  void announceAnotherRun();

  /** Completes when its work is done, or else with a {@link RunFailedException}. */
  CompletableFuture<?> result();

  /** Completes once the robots have heard how it ended, or have had their time to. */
  CompletableFuture<Void> ended();

  Overview.Mode mode();

  /** What the operator must see to before letting the robots go on; or else empty. */
  String request();

  /** Applies an operator's order to the gate, and acts on it at once. */
  void steer(Consumer<OperatorGate> order);

  /** The operator has seen to a robot. Calls the fleet at once, and repeats the orders. */
  void recheck();

  /** Stops the fleet, and fails. */
  void fail(String reason);

  /** What traffic control has ordered, by the robot's name. */
  Map<String, Traffic.Order> orders();
}
