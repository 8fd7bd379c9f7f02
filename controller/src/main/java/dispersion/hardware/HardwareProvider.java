package dispersion.hardware;

/**
 * Offers a robot to {@code dispersion-robot run --hardware NAME}. Name the class in its jar's
 * {@code META-INF/services/dispersion.hardware.HardwareProvider}.
 */
public interface HardwareProvider {
  /** The name that {@code --hardware} takes. */
  String name();

  /**
   * Opens the robot. If it is {@link AutoCloseable}, it is closed at the end.
   *
   * @param settings what follows a colon in {@code --hardware NAME:SETTINGS}; or else empty
   */
  RobotHardware open(String settings);
}
