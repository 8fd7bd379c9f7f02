package dispersion.bench;

import dispersion.floor.Tape;
import dispersion.marker.Measures;
import dispersion.track.Point;

/**
 * An emulated person who does what the robot's commands ask, and answers by what the robot does.
 */
final class EmulatedPerson {
  /** The line of tape that they have at hand, far from any track. */
  static final Tape LINE = new Tape(new Point(20, 20), new Point(22, 20));

  static final Pose ON_THE_LINE = new Pose(new Point(21, 20), 0);
  static final Pose AWAY = new Pose(new Point(-20, -20), 0);

  private static final int POLL_MILLIS = 20;
  private static final double SLIDE_METRES = 0.05;
  private static final int SLIDE_STEPS = 100;

  /** A serial number that no tag of the floor has. */
  private static final int FIRST_BLANK_TAG = 1001;

  private final Bench bench;
  private final EmulatedPi pi;
  private final EmulatedPi box;

  /** Whether the lamp's LED and the button's wire are sound. */
  boolean lampWorks = true;

  boolean buttonWorks = true;
  private int blankTags;

  /** What has been seen since the last answer. */
  private String wheel = "n";

  private boolean lampSeen;
  private double firstTurn;

  /** {@code box} is what they stand in the robot's way. */
  EmulatedPerson(Bench bench, EmulatedPi pi, EmulatedPi box) {
    this.bench = bench;
    this.pi = pi;
    this.box = box;
    pi.time.every(POLL_MILLIS, this::poll);
  }

  String answer(String prompt) {
    if (pi.chassis.isPowered()) {
      throw new IllegalStateException("The motors run while the self-test waits: " + prompt);
    }
    String answer = respond(prompt);
    wheel = "n";
    lampSeen = false;
    firstTurn = 0;
    return answer;
  }

  private void poll() {
    double left = pi.circuit.power(true);
    double right = pi.circuit.power(false);
    if (left != 0 || right != 0) {
      wheel = (left != 0 ? "l" : "r") + ((left != 0 ? left : right) > 0 ? "f" : "b");
      firstTurn = firstTurn == 0 ? right - left : firstTurn;
    }
    lampSeen |= pi.circuit.isLampOn() && lampWorks;
  }

  private String respond(String prompt) {
    if (prompt.contains("was its wheel left or right")) {
      return wheel;
    } else if (prompt.contains("Did a wheel turn")) {
      return wheel.equals("n") ? "n" : "y";
    } else if (prompt.contains("Did it signal")) {
      return lampSeen && !pi.circuit.isLampOn() ? "y" : "n";
    } else if (prompt.contains("counter-clockwise first")) {
      return firstTurn > 0 ? "y" : "n";
    } else if (prompt.contains("Answer with one of")) {
      return "q";
    }
    act(prompt);
    return "";
  }

  private void act(String prompt) {
    box.chassis.carryTo(AWAY);
    if (prompt.contains("tape along its left side")) {
      pi.chassis.carryTo(leftOfTheLine(-SLIDE_METRES));
    } else if (prompt.contains("slide it slowly to its left")) {
      for (int step = 1; step <= SLIDE_STEPS; step++) {
        Pose next = leftOfTheLine(SLIDE_METRES * (2.0 * step / SLIDE_STEPS - 1));
        pi.time.after(500 + 5L * step, () -> pi.chassis.carryTo(next));
      }
    } else if (prompt.contains("15 cm in front")) {
      box.chassis.carryTo(new Pose(pi.pose().ahead(2 * Measures.ROBOT_RADIUS + 0.15), 0));
    } else if (prompt.contains("with its reader over it")
        || prompt.contains("hold it to the reader")) {
      bench
          .surface()
          .tags()
          .put(
              pi.pose().ahead(pi.kit.reader().aheadMetres()),
              new NtagChip(FIRST_BLANK_TAG + blankTags++, ""));
    } else if (prompt.contains("press the robot's stop button")) {
      pi.time.after(1_000, () -> pi.circuit.buttonDown = buttonWorks);
      pi.time.after(1_200, () -> pi.circuit.buttonDown = false);
    } else if (prompt.contains("Put the robot on an edge")) {
      Tape edge = bench.floor().tape(bench.floor().track().edges().get(0));
      Point middle = edge.from().plus(edge.to()).times(0.5);
      pi.chassis.carryTo(new Pose(middle, edge.to().minus(edge.from()).radians()));
    } else if (prompt.contains("Lift the robot")) {
      bench.lift(pi);
    } else if (prompt.contains("middle sensor over the tape")) {
      pi.time.sleepMillis(2_000); // Its wheels come to rest.
      pi.chassis.carryTo(ON_THE_LINE);
    } else if (!prompt.contains("free floor ahead") && !prompt.contains("will signal")) {
      throw new IllegalStateException("An unknown prompt: " + prompt);
    }
  }

  private static Pose leftOfTheLine(double metres) {
    return new Pose(ON_THE_LINE.at().plus(new Point(0, metres)), 0);
  }
}
