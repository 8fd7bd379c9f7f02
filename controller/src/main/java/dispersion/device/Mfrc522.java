package dispersion.device;

import com.pi4j.io.spi.Spi;
import java.util.Arrays;

/** The MFRC522 reader on SPI: it powers a tag, sends it a frame and takes its reply. */
public final class Mfrc522 {
  private static final int COMMAND = 0x01;
  private static final int COM_IRQ = 0x04;
  private static final int ERROR = 0x06;
  private static final int FIFO_DATA = 0x09;
  private static final int FIFO_LEVEL = 0x0A;
  private static final int BIT_FRAMING = 0x0D;
  private static final int TX_CONTROL = 0x14;
  private static final int TX_ASK = 0x15;
  private static final int VERSION = 0x37;

  private static final int IDLE = 0x00;
  private static final int TRANSCEIVE = 0x0C;
  private static final int SOFT_RESET = 0x0F;

  private static final int READ_ACCESS = 0x80;
  private static final int CLEAR_ALL_IRQS = 0x7F;
  private static final int RX_IRQ = 0x20;
  private static final int FLUSH = 0x80;
  private static final int START_SEND = 0x80;
  private static final int FORCE_100_ASK = 0x40;
  private static final int ANTENNA_OFF = 0x80;
  private static final int ANTENNA_ON = 0x83;

  /** Buffer overflow, collision, parity and protocol. */
  private static final int RECEIVE_ERRORS = 0x1B;

  private static final int FIFO_BYTES = 64;
  private static final int RESET_MILLIS = 50;
  private static final int TAG_POWER_MILLIS = 6;
  private static final int POLL_MICROS = 250;

  /** A tag's slowest reply is the acknowledgement of a write, within 10 ms. */
  private static final int REPLY_LIMIT_MICROS = 15_000;

  private final Spi spi;
  private final Time time;

  /** Resets the chip, and leaves its field off. */
  public Mfrc522(Spi spi, Time time) {
    this.spi = spi;
    this.time = time;
    write(COMMAND, SOFT_RESET);
    time.sleepMillis(RESET_MILLIS);
    int version = version();
    if (version == 0x00 || version == 0xFF) {
      throw new DeviceException(
          "The tag reader does not answer (version %02x). Check its SPI wires, and that 3.3V and RST are at 3.3 V."
              .formatted(version));
    }
    write(TX_ASK, FORCE_100_ASK);
  }

  /** 0x91 or 0x92 on NXP's chips, and other values on clones. */
  public int version() {
    return read(VERSION);
  }

  /** A tag forgets its state while the field is off. */
  public void field(boolean on) {
    write(TX_CONTROL, on ? ANTENNA_ON : ANTENNA_OFF);
    time.sleepMillis(TAG_POWER_MILLIS);
  }

  /** Sends whole bytes. The reply is empty if none came, or a damaged one. */
  public byte[] transceive(byte[] frame) {
    return transceive(frame, 0);
  }

  /** Sends only {@code lastBits} of the last byte; all of it if that is 0. */
  public byte[] transceive(byte[] frame, int lastBits) {
    write(COMMAND, IDLE);
    write(COM_IRQ, CLEAR_ALL_IRQS);
    write(FIFO_LEVEL, FLUSH);
    transfer(Bytes.join(Bytes.of(FIFO_DATA << 1), frame));
    write(COMMAND, TRANSCEIVE);
    write(BIT_FRAMING, START_SEND | lastBits);
    boolean replied = awaitReply() && (read(ERROR) & RECEIVE_ERRORS) == 0;
    // StartSend stays set by itself, and would send the next frame before its framing is known.
    write(BIT_FRAMING, 0);
    return replied ? read(FIFO_DATA, Math.min(FIFO_BYTES, read(FIFO_LEVEL))) : new byte[0];
  }

  private boolean awaitReply() {
    long deadline = time.micros() + REPLY_LIMIT_MICROS;
    while ((read(COM_IRQ) & RX_IRQ) == 0) {
      if (time.micros() > deadline) {
        return false;
      }
      time.sleepMicros(POLL_MICROS);
    }
    return true;
  }

  private int read(int register) {
    return read(register, 1)[0] & 0xFF;
  }

  /** Each address is answered while the next byte goes out, and a 0 ends the list. */
  private byte[] read(int register, int count) {
    byte[] addresses = new byte[count + 1];
    Arrays.fill(addresses, 0, count, (byte) (READ_ACCESS | register << 1));
    return Arrays.copyOfRange(transfer(addresses), 1, count + 1);
  }

  private void write(int register, int value) {
    transfer(Bytes.of(register << 1, value));
  }

  private byte[] transfer(byte[] out) {
    byte[] in = new byte[out.length];
    if (spi.transfer(out, 0, in, 0, out.length) < 0) {
      throw new DeviceException(
          "The SPI transfer to the tag reader failed. Check reader.bus and reader.select.");
    }
    return in;
  }
}
