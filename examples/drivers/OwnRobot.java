import dispersion.format.Tracks;
import dispersion.hardware.FleetConnection;
import dispersion.hardware.RobotHardware;
import dispersion.track.Track;
import java.util.OptionalInt;

/**
 * A robot that joins a fleet from Java. It is simulated, and starts on its track's first node. For
 * a real robot, replace the lines marked MOTORS and SENSORS.
 *
 * <pre>java -cp station/target/dispersion.jar OwnRobot.java TRACK BROKER NAME</pre>
 */
public final class OwnRobot implements RobotHardware {
  private static final int STEPS = 20;
  private static final int STEP_MILLIS = 10;

  private final Track track;
  private int node;
  private OptionalInt entryPort = OptionalInt.empty();
  private volatile boolean held;

  OwnRobot(Track track) {
    this.track = track;
  }

  public static void main(String[] args) throws InterruptedException {
    RobotHardware robot = new OwnRobot(Tracks.open(args[0]));
    try (FleetConnection fleet =
        FleetConnection.builder().broker(args[1]).name(args[2]).join(robot)) {
      fleet.awaitEndOfRun();
    }
  }

  @Override
  public String junction() {
    return track.name(node); // SENSORS
  }

  @Override
  public int degree() {
    return track.degree(node); // SENSORS
  }

  @Override
  public OptionalInt entryPort() {
    return entryPort; // SENSORS
  }

  @Override
  public void move(int port) {
    try {
      for (int step = 0; step < STEPS; step += held ? 0 : 1) {
        Thread.sleep(STEP_MILLIS); // MOTORS: unless held, steer along the edge of that port.
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException("The move was called off.", e);
    }
    // MOTORS: park out of the way.
    entryPort = OptionalInt.of(track.entryPort(node, port));
    node = track.neighbour(node, port);
  }

  @Override
  public void hold() {
    held = true; // MOTORS: off, at once.
  }

  @Override
  public void release() {
    held = false;
  }
}
