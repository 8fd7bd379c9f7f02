package dispersion.bench;

import dispersion.device.Bytes;
import dispersion.device.Time;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;

/** The registers of an MFRC522 that it takes to talk to a tag, behind its SPI protocol. */
final class Mfrc522Chip {
  private static final int COMMAND = 0x01;
  private static final int COM_IRQ = 0x04;
  private static final int FIFO_DATA = 0x09;
  private static final int FIFO_LEVEL = 0x0A;
  private static final int BIT_FRAMING = 0x0D;
  private static final int TX_CONTROL = 0x14;
  private static final int TX_ASK = 0x15;
  private static final int VERSION = 0x37;

  private static final int FIFO_BYTES = 64;
  private static final int MICROS_PER_BYTE_IN_THE_AIR = 85;
  private static final int FRAMES_IN_A_READ = 6;

  private final int[] registers = new int[64];
  private final Deque<Byte> fifo = new ArrayDeque<>();
  private final Time time;
  private final Supplier<Optional<NtagChip>> nearby;
  private final double failures;
  private final Random random;

  private Optional<NtagChip> powered = Optional.empty();

  /** Counts down to the reply that goes wrong; negative if none will. */
  private int framesToFailure;

  private byte[] reply = {};
  private long replyAtMicros;

  Mfrc522Chip(Time time, Supplier<Optional<NtagChip>> nearby, double failures, Random random) {
    this.time = time;
    this.nearby = nearby;
    this.failures = failures;
    this.random = random;
    reset();
  }

  private void reset() {
    Arrays.fill(registers, 0);
    registers[TX_CONTROL] = 0x80;
    registers[VERSION] = 0x92;
    fifo.clear();
    powered = Optional.empty();
  }

  /** One transfer with the chip selected. */
  byte[] transfer(byte[] out) {
    receiveIfDue();
    byte[] in = new byte[out.length];
    boolean reading = (out[0] & 0x80) != 0;
    for (int i = 1; i < out.length; i++) {
      if (reading) {
        in[i] = (byte) read(out[i - 1] >> 1 & 0x3F);
      } else {
        write(out[0] >> 1 & 0x3F, out[i] & 0xFF);
      }
    }
    return in;
  }

  private int read(int register) {
    return switch (register) {
      case FIFO_DATA -> fifo.isEmpty() ? 0 : fifo.remove();
      case FIFO_LEVEL -> fifo.size();
      default -> registers[register];
    };
  }

  private void write(int register, int value) {
    boolean topBit = (value & 0x80) != 0;
    switch (register) {
      case COMMAND -> command(value & 0x0F);
      // The top bit says whether the marked bits are set or cleared.
      case COM_IRQ ->
          registers[COM_IRQ] =
              topBit ? registers[COM_IRQ] | (value & 0x7F) : registers[COM_IRQ] & ~value;
      case FIFO_DATA -> push((byte) value);
      case FIFO_LEVEL -> fifo.removeIf(unused -> topBit);
      case TX_CONTROL -> antenna(value);
      case BIT_FRAMING -> {
        if (topBit && registers[COMMAND] == 0x0C && !fifo.isEmpty()) {
          send(value & 0x07);
        }
      }
      default -> registers[register] = value;
    }
  }

  private void command(int code) {
    reply = new byte[0];
    registers[COMMAND] = code;
    if (code == 0x0F) {
      reset();
    }
  }

  private void antenna(int value) {
    boolean wasOn = (registers[TX_CONTROL] & 0x03) == 0x03;
    registers[TX_CONTROL] = value;
    if ((value & 0x03) != 0x03) {
      powered = Optional.empty();
    } else if (!wasOn) {
      powered = nearby.get();
      powered.ifPresent(NtagChip::powerUp);
      framesToFailure = random.nextDouble() < failures ? random.nextInt(FRAMES_IN_A_READ) : -1;
    }
  }

  private void send(int lastBits) {
    byte[] frame = Bytes.of(fifo.stream().mapToInt(Byte::intValue).toArray());
    fifo.clear();
    // A type A tag hears only 100% modulation.
    boolean audible = (registers[TX_ASK] & 0x40) != 0;
    reply =
        powered.filter(tag -> audible).map(tag -> tag.receive(frame, lastBits)).orElse(new byte[0]);
    if (framesToFailure-- == 0 && reply.length > 0) {
      // Replies with no checksum are lost, and others lose a bit.
      reply[random.nextInt(reply.length)] ^= 0x10;
      reply = reply.length > 2 ? reply : new byte[0];
    }
    replyAtMicros =
        time.micros() + (long) (frame.length + reply.length + 1) * MICROS_PER_BYTE_IN_THE_AIR;
  }

  private void receiveIfDue() {
    if (reply.length > 0 && time.micros() >= replyAtMicros) {
      for (byte each : reply) {
        push(each);
      }
      reply = new byte[0];
      registers[COM_IRQ] |= 0x20;
    }
  }

  private void push(byte value) {
    if (fifo.size() < FIFO_BYTES) {
      fifo.add(value);
    }
  }
}
