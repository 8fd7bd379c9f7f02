package dispersion.controller;

import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Memory;
import dispersion.algorithm.Program;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads what {@link Packer} wrote back into a program, and notes each variable for onlookers. */
final class Unpacker implements Memory {
  private final BitSet bits;
  private final int length;
  private final int portWidth;
  private final Map<String, Object> variables = new LinkedHashMap<>();
  private int position;

  Unpacker(BitSet bits, int length) {
    this.bits = bits;
    this.length = length;
    portWidth = bits.nextClearBit(0);
    position = portWidth + 1;
  }

  /** Fills the program's variables, and returns them by name. */
  Map<String, Object> fill(Program program) {
    if (portWidth >= Integer.SIZE) {
      throw wrongAlgorithm();
    }
    program.remember(this);
    if (position != length) {
      throw wrongAlgorithm();
    }
    return variables;
  }

  @Override
  public boolean flag(String name, boolean value) {
    return note(name, read(1) == 1);
  }

  @Override
  public <E extends Enum<E>> E choice(String name, E value) {
    E[] constants = value.getDeclaringClass().getEnumConstants();
    int index = read(StateSizer.choiceBits(value));
    if (index >= constants.length) {
      throw wrongAlgorithm();
    }
    return note(name, constants[index]);
  }

  @Override
  public int port(String name, int value) {
    return note(name, read(portWidth) - 1);
  }

  @Override
  public int integer(String name, int value, int max) {
    int stored = read(StateSizer.bitsFor(max));
    if (stored < 0 || stored > max) {
      throw wrongAlgorithm();
    }
    return note(name, stored);
  }

  private <T> T note(String name, T value) {
    variables.put(name, value);
    return value;
  }

  private int read(int width) {
    if (position + width > length) {
      throw wrongAlgorithm();
    }
    int value = 0;
    for (int bit = 0; bit < width; bit++) {
      value |= (bits.get(position++) ? 1 : 0) << bit;
    }
    return value;
  }

  private static AlgorithmException wrongAlgorithm() {
    return new AlgorithmException("The packed state does not belong to this algorithm.");
  }
}
