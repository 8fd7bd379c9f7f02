package dispersion.workshop;

import dispersion.BadInputException;
import dispersion.device.DeviceException;
import dispersion.device.Devices;
import dispersion.device.HardwareCoin;
import dispersion.device.HcSr04;
import dispersion.device.LineSensors;
import dispersion.device.Mfrc522;
import dispersion.device.Motors;
import dispersion.device.Ntag213;
import dispersion.device.StatusLamp;
import dispersion.device.Time;
import dispersion.marker.Marker;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks each device of a robot that stands on a line, and says what to fix. */
public final class SelfTest {
  private static final int COIN_FLIPS = 2_000;
  private static final int ATTEMPTS = 5;
  private static final int SIGNAL_MILLIS = 400;

  /** Long enough to swing the sensors off the tape, and short enough to stay on the spot. */
  private static final int TWITCH_MILLIS = 500;

  private static final int SAMPLE_MILLIS = 5;

  private final Devices devices;
  private final Time time;
  private final Dialogue person;
  private @Nullable Motors motors;
  private @Nullable LineSensors sensors;
  private boolean passed = true;

  public SelfTest(Devices devices, Dialogue person) {
    this.devices = devices;
    this.time = devices.board().time();
    this.person = person;
  }

  /** Returns whether all is well. With {@code turn}, the robot turns a little to each side. */
  public boolean run(boolean turn) {
    check("motor chip", this::motorChip);
    check("line sensors", this::lineSensors);
    check("sonar", this::sonar);
    check("tag reader", this::tagReader);
    check("stop button", this::button);
    check("status", this::lamp);
    check("coin", this::coin);
    Motors wheels = motors;
    LineSensors eyes = sensors;
    if (turn && wheels != null && eyes != null) {
      check("wheels", () -> wheels(wheels, eyes));
    }
    return passed;
  }

  private void check(String device, Supplier<String> test) {
    try {
      person.say("ok    %-13s %s".formatted(device, test.get()));
    } catch (DeviceException | BadInputException e) {
      passed = false;
      person.say("FAIL  %-13s %s".formatted(device, e.getMessage()));
    }
  }

  private String motorChip() {
    motors = devices.motors();
    return "set up, with the motors off";
  }

  private String lineSensors() {
    LineSensors opened = devices.lineSensors();
    LineSensors.View view = watch(opened, 100).getLast();
    require(
        !view.isBlank(),
        "None sees tape. Put the robot on a line, or check line.pins and the sensors' height.");
    require(
        view.middle() || !view.left() || !view.right(),
        "They see the line inverted. Change line.dark.");
    require(!view.isBar(), "All see tape. Put the robot on a plain line, or adjust the sensors.");
    sensors = opened;
    return "see the line";
  }

  private String sonar() {
    HcSr04 sonar = devices.sonar();
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      OptionalDouble metres = sonar.pingMetres();
      if (metres.isPresent()) {
        return Double.isFinite(metres.getAsDouble())
            ? "something is %.2f m ahead".formatted(metres.getAsDouble())
            : "the way is clear";
      }
      time.sleepMillis(HcSr04.PERIOD_MILLIS);
    }
    throw new DeviceException("It does not answer. Check its 5 V, sonar.trigger and sonar.echo.");
  }

  private String tagReader() {
    Mfrc522 reader = devices.reader();
    String tag =
        new Ntag213(reader)
            .read(ATTEMPTS)
            .map(reading -> "it reads " + Marker.decode(reading.content()))
            .orElse("no tag is under it");
    return "version %02x; %s".formatted(reader.version(), tag);
  }

  private String button() {
    require(
        !devices.button().isDown(),
        "It reads as pressed. It must connect button.pin to ground only while held.");
    return "not pressed";
  }

  private String lamp() {
    StatusLamp lamp = devices.lamp();
    lamp.set(true);
    time.sleepMillis(SIGNAL_MILLIS);
    lamp.set(false);
    return "switched on and off; if you noticed nothing, check status.pin";
  }

  private String coin() {
    List<String> notices = new ArrayList<>();
    HardwareCoin coin = new HardwareCoin(devices.board(), notices::add);
    long heads = IntStream.range(0, COIN_FLIPS).filter(flip -> coin.flip()).count();
    require(
        notices.isEmpty(),
        String.join(" ", notices) + " The package's udev rule opens /dev/hwrng to the gpio group.");
    return "%d heads in %d flips".formatted(heads, COIN_FLIPS);
  }

  /**
   * In a left turn the line leaves under the right sensor. That tests motors and sensors at once.
   */
  private String wheels(Motors wheels, LineSensors eyes) {
    double power = devices.kit().gait().turnPower();
    try {
      wheels.drive(-power, power);
      Deque<LineSensors.View> views = watch(eyes, TWITCH_MILLIS);
      wheels.drive(power, -power);
      time.sleepMillis(TWITCH_MILLIS);
      require(
          views.getLast().isBlank(),
          "The robot did not turn. Check the battery and turn.power, and that no wheel runs"
              + " backward.");
      views.removeIf(LineSensors.View::isBlank);
      require(
          !views.isEmpty() && views.getLast().right(),
          "It turned the wrong way. Swap left and right, in the motors or in line.pins.");
      return "turn the right way";
    } finally {
      wheels.stop();
    }
  }

  private Deque<LineSensors.View> watch(LineSensors eyes, int millis) {
    Deque<LineSensors.View> views = new ArrayDeque<>();
    for (int at = 0; at < millis; at += SAMPLE_MILLIS) {
      time.sleepMillis(SAMPLE_MILLIS);
      views.add(eyes.sample());
    }
    return views;
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new DeviceException(otherwise);
    }
  }
}
