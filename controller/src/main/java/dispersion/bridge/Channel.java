package dispersion.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The way to a driver that speaks the protocol: a child's standard streams, or a serial port. */
public abstract sealed class Channel implements AutoCloseable permits ChildChannel, SerialChannel {
  final CompletableFuture<Void> failure = new CompletableFuture<>();

  /** Runs a shell command once it is opened. */
  public static Channel toChild(String command) {
    return new ChildChannel(command);
  }

  /** Waits for the port if it is not there, and opens it again after it was lost. */
  public static Channel toSerialPort(String port, int baud) {
    return new SerialChannel(port, baud);
  }

  /** The listeners are called from the channel's own threads. */
  abstract void open(Consumer<Reply> replies, Consumer<String> notices);

  abstract boolean isChecksummed();

  /** Why nothing can be sent just now, as a clause. */
  Optional<String> trouble() {
    return Optional.empty();
  }

  /** Bytes that cannot be sent are dropped, as the protocol repeats all that matters. */
  abstract void write(byte[] bytes);

  final void send(String line) {
    write(((isChecksummed() ? Lines.withChecksum(line) : line) + "\n").getBytes(UTF_8));
  }

  @Override
  public abstract void close();
}
