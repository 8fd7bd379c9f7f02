package dispersion.bridge;

import com.fazecast.jSerialComm.SerialPort;
import dispersion.RunFailedException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Loads jSerialComm's native library. */
final class SerialLibrary {
  private static final String TEMPORARY_FOLDER = "java.io.tmpdir";
  private static final int SHUTDOWN_SECONDS = 2;

  private SerialLibrary() {}

  /**
   * By itself it would load whatever another user has left in a folder under /tmp, so it gets one
   * of its own. At a signal, it stays loaded until the port is closed, so that a last HOLD gets
   * out.
   */
  static synchronized void load(CountDownLatch closed) {
    String usual = System.getProperty(TEMPORARY_FOLDER);
    try {
      Path own = Files.createTempDirectory("dispersion-serial");
      System.setProperty(TEMPORARY_FOLDER, own.toString());
      try {
        SerialPort.addShutdownHook(new Thread(() -> await(closed), "serial port's end"));
      } finally {
        System.setProperty(TEMPORARY_FOLDER, usual);
        try (Stream<Path> files = Files.walk(own)) {
          files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        }
      }
    } catch (IOException | LinkageError e) {
      throw new RunFailedException(
          "Serial ports cannot be used on this computer: " + e.getMessage());
    }
  }

  private static void await(CountDownLatch closed) {
    try {
      boolean unused = closed.await(SHUTDOWN_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
