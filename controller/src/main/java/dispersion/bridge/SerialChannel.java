package dispersion.bridge;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import dispersion.BadInputException;
import dispersion.driver.Daemons;
import java.io.File;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A driver behind a serial port, with 8 data bits, no parity and one stop bit. */
final class SerialChannel extends Channel {
  private static final int RETRY_MILLIS = 500;
  private static final int WRITE_MILLIS = 200;

  private final String name;
  private final int baud;
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile @Nullable SerialPort port;
  private volatile String trouble = "";

  SerialChannel(String name, int baud) {
    if (baud < 9600) {
      throw new BadInputException("--baud takes 9600 or more, as the heartbeats need that much.");
    }
    File file = new File(name);
    if (name.isBlank() || file.isFile() || file.isDirectory()) {
      throw new BadInputException(
          "'%s' is no serial port. Give one such as /dev/ttyACM0.".formatted(name));
    }
    this.name = name;
    this.baud = baud;
  }

  @Override
  void open(Consumer<Reply> replies, Consumer<String> notices) {
    SerialLibrary.load(closed);
    Daemons.start(
        "serial port",
        () -> {
          do {
            String before = trouble;
            trouble = connect(replies, notices);
            if (!trouble.equals(before) && closed.getCount() > 0) {
              notices.accept(
                  "The robot cannot be reached, as %s. Trying again.".formatted(trouble));
            }
          } while (!closed.await(RETRY_MILLIS, TimeUnit.MILLISECONDS));
        });
  }

  /** Reads from the port for as long as it lasts, and returns why it does not. */
  private String connect(Consumer<Reply> replies, Consumer<String> notices) {
    // The library would fall back to a port of the same last name in /dev.
    File file = new File(name);
    String absent = "%s is not there; check the cable".formatted(name);
    if (!file.exists()) {
      return absent;
    }
    if (!file.canRead() || !file.canWrite()) {
      return "this user may not use %s; add the user to the group dialout".formatted(name);
    }
    SerialPort opened;
    try {
      opened = SerialPort.getCommPort(name);
    } catch (SerialPortInvalidPortException unpluggedMeanwhile) {
      return absent;
    }
    opened.setBaudRate(baud);
    opened.setComPortTimeouts(
        SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, 0, WRITE_MILLIS);
    if (!opened.openPort(0)) {
      return "%s does not open (error %d); check that it is a serial port, and that no other program has it"
          .formatted(name, opened.getLastErrorCode());
    }
    if (!trouble.isEmpty()) {
      notices.accept(name + " is open.");
    }
    trouble = "";
    port = opened;
    try {
      // This ends any half of a line that the robot has had before.
      write(new byte[] {'\n'});
      new LineReader(opened.getInputStream()).forEachReply(true, replies);
    } catch (IOException unplugged) {
      // The same as the end of the stream.
    } finally {
      port = null;
      opened.closePort();
    }
    return absent;
  }

  @Override
  boolean isChecksummed() {
    return true;
  }

  @Override
  Optional<String> trouble() {
    return Optional.of(trouble).filter(text -> !text.isEmpty());
  }

  @Override
  void write(byte[] bytes) {
    SerialPort open = port;
    if (open != null) {
      open.writeBytes(bytes, bytes.length);
    }
  }

  @Override
  public void close() {
    SerialPort open = port;
    closed.countDown();
    if (open != null) {
      open.closePort();
    }
  }
}
