package dispersion.bench;

/**
 * What is wrong with every robot on the bench. Each figure is a share from 0 to 1.
 *
 * @param motorMismatch by how much one side is faster than the other; the seed picks the side
 * @param wheelSlip the most speed that a wheel loses; drawn anew five times a second
 * @param sensorGlitches the line readings that are inverted, and the pings with a false near echo
 * @param tagFailures the attempts on a tag in which one reply is lost or damaged
 */
public record Noise(
    double motorMismatch, double wheelSlip, double sensorGlitches, double tagFailures) {
  public static final Noise NONE = new Noise(0, 0, 0, 0);
}
