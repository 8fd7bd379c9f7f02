package dispersion.sim;

import java.util.function.BooleanSupplier;

/** A coin whose n-th flip depends only on its seed and n, so that a rebooted robot can go on. */
public final class SeededCoin implements BooleanSupplier {
  private final long seed;
  private long flips;

  public SeededCoin(long seed, long alreadyFlipped) {
    this.seed = seed;
    this.flips = alreadyFlipped;
  }

  @Override
  public boolean getAsBoolean() {
    return mix(seed + flips++ * 0x9E3779B97F4A7C15L) < 0;
  }

  /** The output function of the SplitMix64 generator. */
  static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
