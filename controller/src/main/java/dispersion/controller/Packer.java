package dispersion.controller;

import dispersion.algorithm.Memory;
import java.util.BitSet;

/** Writes a program's state in the layout that {@link StateSizer} describes. */
final class Packer implements Memory {
  private final BitSet bits = new BitSet();
  private final int portWidth;
  private int length;

  Packer(int portWidth) {
    this.portWidth = portWidth;
    bits.set(0, portWidth);
    length = portWidth + 1;
  }

  BitSet bits() {
    return bits;
  }

  @Override
  public boolean flag(String name, boolean value) {
    write(value ? 1 : 0, 1);
    return value;
  }

  @Override
  @SuppressWarnings("EnumOrdinal") // The ordinal is the encoding.
  public <E extends Enum<E>> E choice(String name, E value) {
    write(value.ordinal(), StateSizer.choiceBits(value));
    return value;
  }

  @Override
  public int port(String name, int value) {
    write(value + 1, portWidth);
    return value;
  }

  @Override
  public int integer(String name, int value, int max) {
    write(value, StateSizer.bitsFor(max));
    return value;
  }

  private void write(int value, int width) {
    for (int bit = 0; bit < width; bit++) {
      bits.set(length++, (value >> bit & 1) == 1);
    }
  }
}
