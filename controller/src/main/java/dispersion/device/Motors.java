package dispersion.device;

/** The wheels of the two sides. */
public interface Motors {
  /** Each side's power runs from −1, full reverse, to 1. */
  void drive(double left, double right);

  /** Cuts the power, whatever was last asked for. */
  void stop();
}
