package dispersion.device;

import com.pi4j.io.gpio.digital.DigitalInput;

/** A push button to ground. One press latches it, and the next lets it go. */
public final class StopButton {
  private final DigitalInput pin;
  private final Debounced contact = new Debounced(2);
  private boolean wasDown;
  private volatile boolean latched;

  public StopButton(DigitalInput pin) {
    this.pin = pin;
  }

  /** To be called every 10 to 30 ms, from one thread. */
  public void poll() {
    boolean down = contact.update(isDown());
    latched = isLatched() ^ (down && !wasDown);
    wasDown = down;
  }

  public boolean isDown() {
    return pin.state().isLow();
  }

  public boolean isLatched() {
    return latched;
  }
}
