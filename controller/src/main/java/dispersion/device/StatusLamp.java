package dispersion.device;

import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalState;

/** An LED or an active buzzer on one pin. */
public final class StatusLamp {
  /** What a person beside the robot should know. */
  public enum Mood {
    PARKED,
    DRIVING,
    NEEDS_HELP
  }

  private static final int CHIRP_MILLIS = 60;
  private static final int CHIRP_PERIOD_MILLIS = 2_000;
  private static final int BLINK_MILLIS = 150;

  private final DigitalOutput pin;
  private final boolean isBuzzer;

  public StatusLamp(DigitalOutput pin, boolean isBuzzer) {
    this.pin = pin;
    this.isBuzzer = isBuzzer;
  }

  /** An LED winks, shines or blinks fast. A buzzer is heard only when help is needed. */
  public void show(Mood mood, long nowMillis) {
    boolean chirp = Math.floorMod(nowMillis, CHIRP_PERIOD_MILLIS) < CHIRP_MILLIS;
    set(
        switch (mood) {
          case PARKED -> !isBuzzer && chirp;
          case DRIVING -> !isBuzzer;
          case NEEDS_HELP -> isBuzzer ? chirp : nowMillis / BLINK_MILLIS % 2 == 0;
        });
  }

  public void set(boolean on) {
    pin.state(DigitalState.getState(on));
  }
}
