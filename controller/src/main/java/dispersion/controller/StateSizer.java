package dispersion.controller;

import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Memory;
import dispersion.algorithm.Program;

/**
 * Measures a program's state.
 *
 * <p>A robot does not know Δ, so all ports of one state take the width of the largest among them,
 * and the state begins with that width in unary. A port is stored as its number plus one.
 */
final class StateSizer implements Memory {
  private static final ClassValue<Integer> CHOICE_BITS =
      new ClassValue<>() {
        @Override
        protected Integer computeValue(Class<?> type) {
          return bitsFor(type.getEnumConstants().length - 1);
        }
      };

  private int fixedBits;
  private int ports;
  private int largestPort = NO_PORT;

  static StateSizer measure(Program program) {
    StateSizer sizer = new StateSizer();
    program.remember(sizer);
    return sizer;
  }

  static int choiceBits(Enum<?> value) {
    return CHOICE_BITS.get(value.getDeclaringClass());
  }

  static int bitsFor(int largest) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(largest);
  }

  int portWidth() {
    return bitsFor(largestPort + 1);
  }

  int bits() {
    return portWidth() + 1 + fixedBits + ports * portWidth();
  }

  @Override
  public boolean flag(String name, boolean value) {
    fixedBits++;
    return value;
  }

  @Override
  public <E extends Enum<E>> E choice(String name, E value) {
    fixedBits += choiceBits(value);
    return value;
  }

  @Override
  public int port(String name, int value) {
    if (value < NO_PORT || value == Integer.MAX_VALUE) {
      throw new AlgorithmException("The variable '%s' holds %d, no port.".formatted(name, value));
    }
    ports++;
    largestPort = Math.max(largestPort, value);
    return value;
  }

  @Override
  public int integer(String name, int value, int max) {
    if (value < 0 || value > max) {
      throw new AlgorithmException(
          "The variable '%s' holds %d, which is not from 0 to %d.".formatted(name, value, max));
    }
    fixedBits += bitsFor(max);
    return value;
  }
}
