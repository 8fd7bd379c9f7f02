package dispersion.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A real Mosquitto on a free loopback port. */
public final class Mosquitto implements AutoCloseable {
  private final Path configuration;
  private final int port;
  private Child process;

  /** Open to all, as on a desk. */
  public Mosquitto(Path folder) throws IOException {
    port = Programs.freePort();
    configuration =
        Files.writeString(
            folder.resolve("mosquitto.conf"),
            "listener %d 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\nconnection_messages false\n"
                .formatted(port));
    start();
  }

  public Mosquitto(Path configuration, int port) throws IOException {
    this.configuration = configuration;
    this.port = port;
    start();
  }

  /** Starts it, with no memory of an earlier life. */
  public void start() throws IOException {
    process =
        new Child(
            configuration.getParent(),
            List.of(Programs.require("mosquitto").toString(), "-c", configuration.toString()));
    process.await(" running");
  }

  public void kill() {
    process.kill();
  }

  public String url() {
    return "tcp://127.0.0.1:" + port;
  }

  @Override
  public void close() {
    kill();
  }
}
