package dispersion.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Carries out a virtual machine's accesses to its pins and buses on one robot of the bench, and
 * keeps that robot's time in step with the machine's.
 */
final class VirtualWires {
  /** The kinds and the offsets are those of {@code deploy/src/kernel/module/bench_pi.h}. */
  private enum Kind {
    CLOCK,
    PIN_READ,
    PIN_WRITE,
    PWM,
    I2C_WRITE,
    I2C_READ,
    SPI,
    RANDOM
  }

  private static final int NANOS = 0;
  private static final int VALUE = 8;
  private static final int MICROS = 12;
  private static final int KIND = 16;
  private static final int UNIT = 17;
  private static final int ADDRESS = 18;
  private static final int LENGTH = 19;
  private static final int DATA = 20;
  private static final int NO_ANSWER = -1;
  private static final double FULL_DUTY = 1e6;

  private final EmulatedPi pi;
  private final InputStream entropy;

  /** By how much the robot's clock is ahead, as after a wait of its person's. */
  private long leadNanos;

  /** The register that the last write to the motor chip has named. */
  private int register;

  /** The machine's time at its last access. */
  long nanos;

  long randomBytes;
  boolean motorBoardIsOff;

  VirtualWires(EmulatedPi pi) {
    this.pi = pi;
    entropy = pi.entropy();
  }

  /** Turns the access into its reply. */
  void serve(ByteBuffer access) throws IOException {
    nanos = access.getLong(NANOS);
    leadNanos = Math.max(leadNanos, pi.time.nanos() - nanos);
    pi.time.sleepMicros((nanos + leadNanos - pi.time.nanos()) / 1000);
    long began = pi.time.micros();
    byte[] data = new byte[access.get(LENGTH)];
    access.get(DATA, data);
    access.putInt(VALUE, carryOut(access, data));
    access.put(DATA, data).putInt(MICROS, (int) (pi.time.micros() - began));
  }

  private int carryOut(ByteBuffer access, byte[] data) throws IOException {
    int unit = access.get(UNIT);
    int address = access.get(ADDRESS);
    int value = access.getInt(VALUE);
    return switch (Kind.values()[access.get(KIND)]) {
      case CLOCK -> 0;
      case PIN_READ -> pi.circuit.read(unit) ? 1 : 0;
      case PIN_WRITE -> {
        pi.circuit.write(unit, value != 0);
        yield 0;
      }
      case PWM -> {
        pi.circuit.pwm(unit, value / FULL_DUTY);
        yield 0;
      }
      case I2C_WRITE -> !motorBoardIsOff && write(unit, address, data) ? 0 : NO_ANSWER;
      case I2C_READ -> motorBoardIsOff ? NO_ANSWER : fill(data, read(unit, address, data.length));
      case SPI -> fill(data, pi.circuit.spi(unit, address, data));
      case RANDOM -> {
        randomBytes++;
        yield entropy.read();
      }
    };
  }

  private boolean write(int bus, int address, byte[] data) {
    int first = Byte.toUnsignedInt(data[0]);
    if (isConverter(address)) {
      return pi.circuit.i2cSend(bus, address, first);
    }
    register = first;
    return pi.circuit.i2cWrite(bus, address, first, Arrays.copyOfRange(data, 1, data.length));
  }

  private byte[] read(int bus, int address, int length) {
    if (isConverter(address)) {
      return pi.circuit.i2cReceive(bus, address, length);
    }
    int value = pi.circuit.i2cRead(bus, address, register);
    return value < 0 ? new byte[0] : new byte[] {(byte) value};
  }

  private boolean isConverter(int address) {
    return pi.kit.battery().filter(battery -> battery.address() == address).isPresent();
  }

  private static int fill(byte[] data, byte[] reply) {
    System.arraycopy(reply, 0, data, 0, reply.length);
    return reply.length == data.length ? 0 : NO_ANSWER;
  }
}
