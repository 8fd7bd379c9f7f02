package dispersion.task;

import dispersion.RunFailedException;
import dispersion.clock.BeaconSender;
import dispersion.proto.Hello;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Keeps the list of the physical robots that answer a task's beacons. */
final class RollCall {
  /** A robot that has let so long go by without an answer is not heard any more. */
  private static final int SILENCE_MILLIS = 3_500;

  private final BeaconSender beacons;
  private final Map<String, Robot> robots = new TreeMap<>();

  /** The lives that robots have left behind, each with the first beat that the next one echoed. */
  private final Map<Long, Long> pastLives = new HashMap<>();

  private long newcomerAtMillis;

  RollCall(BeaconSender beacons) {
    this.beacons = beacons;
  }

  /** In the order of their names. */
  Collection<Robot> robots() {
    return Collections.unmodifiableCollection(robots.values());
  }

  Optional<Robot> named(String name) {
    return Optional.ofNullable(robots.get(name));
  }

  /** How long no new robot has turned up. */
  long quietMillis() {
    return beacons.nowMillis() - newcomerAtMillis;
  }

  /** Returns the robot, unless a later hello of it has been heard. */
  Optional<Robot> onHello(String name, long life, Hello hello) {
    Long succeededAt = pastLives.get(life);
    if (succeededAt != null && hello.getBeat() > succeededAt) {
      throw new RunFailedException(
          "Two robots answer to the name '%s'. Give each its own.".formatted(name));
    }
    Robot robot = robots.get(name);
    if (robot == null) {
      robot = new Robot(name, robots.size());
      robot.life = life;
      robots.put(name, robot);
      newcomerAtMillis = beacons.nowMillis();
    }
    if (succeededAt != null || hello.getBeat() <= robot.hello.getBeat()) {
      return Optional.empty();
    }
    if (life != robot.life) {
      pastLives.put(robot.life, hello.getBeat());
      robot.life = life;
      robot.fault = null;
      robot.mustRestart = false;
    }
    robot.hello = hello;
    hear(robot);
    return Optional.of(robot);
  }

  /** The robot whose present life has sent a message. */
  Optional<Robot> sender(String name, long life) {
    Optional<Robot> sender = named(name).filter(robot -> robot.life == life);
    sender.ifPresent(this::hear);
    return sender;
  }

  private void hear(Robot robot) {
    robot.isHeard = true;
    robot.heardAtMillis = beacons.nowMillis();
  }

  void onPulse() {
    for (Robot robot : robots.values()) {
      robot.isHeard &= beacons.nowMillis() - robot.heardAtMillis < SILENCE_MILLIS;
    }
  }
}
