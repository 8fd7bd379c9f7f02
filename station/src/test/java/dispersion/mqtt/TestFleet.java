package dispersion.mqtt;

import dispersion.provision.FleetFolder;
import dispersion.provision.FleetSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** A provisioned fleet, as a source of certificates for localhost and 127.0.0.1. */
record TestFleet(Path folder) {
  static TestFleet provision(Path folder, int port) throws IOException {
    new FleetFolder(folder, Instant.now())
        .provision(
            new FleetFolder.Request(
                usual -> new FleetSettings("lab", usual.hosts(), port), 1, List.of(), List.of()));
    return new TestFleet(folder);
  }

  Credentials station() {
    return Credentials.read(folder.resolve("station.bundle"));
  }

  Credentials robot() {
    return Credentials.read(folder.resolve("robots/robot-1.bundle"));
  }

  Path authority() {
    return folder.resolve("mosquitto/authority.pem");
  }
}
