package dispersion.device;

import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.pwm.Pwm;

/** A TB6612FNG: two direction pins and a PWM input for each motor, and one standby pin. */
public final class Tb6612Motors implements Motors {
  /** Above hearing, and well below the chip's 100 kHz. */
  static final int PWM_HERTZ = 20_000;

  /** One motor's inputs. */
  public static final class Side {
    private final Pwm pwm;
    private final DigitalOutput forward;
    private final DigitalOutput reverse;

    /** Pi4J restarts the PWM at each write, so only changes are sent. */
    private int percent = Integer.MIN_VALUE;

    public Side(Pwm pwm, DigitalOutput forward, DigitalOutput reverse) {
      this.pwm = pwm;
      this.forward = forward;
      this.reverse = reverse;
    }

    private void drive(double power) {
      int wanted = (int) Math.round(100 * Math.max(-1, Math.min(1, power)));
      if (wanted != percent) {
        forward.state(DigitalState.getState(wanted > 0));
        reverse.state(DigitalState.getState(wanted < 0));
        // Not off(), which throws before the first on().
        pwm.on(Math.abs(wanted), PWM_HERTZ);
        percent = wanted;
      }
    }
  }

  private final Side left;
  private final Side right;
  private final DigitalOutput standby;
  private boolean awake;

  /** Leaves the motors off. */
  public Tb6612Motors(Side left, Side right, DigitalOutput standby) {
    this.left = left;
    this.right = right;
    this.standby = standby;
    stop();
  }

  @Override
  public void drive(double leftPower, double rightPower) {
    left.drive(leftPower);
    right.drive(rightPower);
    if (!awake) {
      standby.state(DigitalState.HIGH);
      awake = true;
    }
  }

  @Override
  public void stop() {
    // Standby first: it cuts both bridges, even if the PWM cannot be written.
    standby.state(DigitalState.LOW);
    awake = false;
    left.drive(0);
    right.drive(0);
  }
}
