package dispersion.device;

import dispersion.RunFailedException;

/** A device does not work. The message says what to check. */
public final class DeviceException extends RunFailedException {
  private static final long serialVersionUID = 1;

  public DeviceException(String message) {
    super(message);
  }

  public DeviceException(String message, Throwable cause) {
    super(message, cause);
  }
}
