package dispersion.controller;

import dispersion.algorithm.Algorithm;
import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Program;
import dispersion.algorithm.Standing;
import java.util.BitSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The whole state of a controller, as a short string of bits. */
public final class PackedState {
  /** Far above any O(log Δ) algorithm's need, and small enough to ride in every answer. */
  public static final int MAX_BITS = 1024;

  private final BitSet content;
  private final int bits;

  private PackedState(BitSet content, int bits) {
    if (bits < 1 || bits > MAX_BITS || content.length() > bits) {
      throw new AlgorithmException(
          "A packed state has 1 to %d bits, and this one has %d."
              .formatted(MAX_BITS, Math.max(bits, content.length())));
    }
    this.content = content;
    this.bits = bits;
  }

  /** The inverse of {@link #bytes} and {@link #bits}. */
  public static PackedState of(byte[] bytes, int bits) {
    return new PackedState(BitSet.valueOf(bytes), bits);
  }

  static PackedState of(Program program) {
    StateSizer sizer = StateSizer.measure(program);
    Packer packer = new Packer(sizer.portWidth());
    program.remember(packer);
    return new PackedState(packer.bits(), sizer.bits());
  }

  /** The length of the state, which is what the memory bounds count. */
  public int bits() {
    return bits;
  }

  /** The bits, lowest first, without trailing zero bytes. */
  public byte[] bytes() {
    return content.toByteArray();
  }

  /** How a robot in this state looks to an onlooker. */
  public Standing standing(Algorithm algorithm) {
    try {
      return unpack(algorithm).standing();
    } catch (AlgorithmException e) {
      throw e;
    } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError e) {
      throw ProgramFailure.outsideStep(e);
    }
  }

  /** The variables by name: a {@code Boolean}, an enum constant, or an {@code Integer}. */
  public Map<String, Object> variables(Algorithm algorithm) {
    return new Unpacker(content, bits).fill(algorithm.newProgram());
  }

  Program unpack(Algorithm algorithm) {
    Program program = algorithm.newProgram();
    new Unpacker(content, bits).fill(program);
    return program;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PackedState that && bits == that.bits && content.equals(that.content);
  }

  @Override
  public int hashCode() {
    return 31 * content.hashCode() + bits;
  }

  /** The bits as 0s and 1s, in the order in which they were written. */
  @Override
  public String toString() {
    StringBuilder digits = new StringBuilder(bits);
    for (int bit = 0; bit < bits; bit++) {
      digits.append(content.get(bit) ? '1' : '0');
    }
    return digits.toString();
  }
}
