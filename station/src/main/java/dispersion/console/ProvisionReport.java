package dispersion.console;

import dispersion.provision.FleetFolder;
import dispersion.provision.FleetSettings;
import java.nio.file.Files;
import java.nio.file.Path;

/** What provisioning has written, and what the operator must do next. */
public final class ProvisionReport {
  private static final String INSTALLED_FRAGMENT = "/etc/mosquitto/conf.d/dispersion.conf";

  private ProvisionReport() {}

  public static void print(FleetFolder.Result result, Path folder, Terminal terminal) {
    FleetSettings fleetSettings = result.fleetSettings();
    terminal.print(
        "The fleet '%s' in %s has %d robots, and its broker at %s."
            .formatted(
                fleetSettings.fleet(), folder, result.robots().size(), fleetSettings.broker()));
    if (!result.revoked().isEmpty()) {
      terminal.print(RunReport.row("revoked", String.join(", ", result.revoked())));
    }
    if (!result.added().isEmpty()) {
      terminal.print(RunReport.row("added", String.join(", ", result.added())));
    }
    terminal.print(RunReport.row("station", folder.resolve("station.bundle").toString()));
    terminal.print(RunReport.row("robots", folder.resolve("robots").toString()));
    terminal.print(
        RunReport.row("Mosquitto", folder.resolve("mosquitto/mosquitto.conf").toString()));
    Path installer = folder.resolve("mosquitto/install.sh");
    terminal.notice(
        "A station that is running its embedded broker with this station.bundle takes up added"
            + " and revoked robots within a second. A new host, port or fleet name needs a new"
            + " run.");
    terminal.notice("To set up or update the fleet's Mosquitto service: sudo sh " + installer);
    if (result.removedFragment()) {
      terminal.notice("Removed " + folder.resolve("mosquitto/dispersion.conf") + ".");
    }
    if (result.removedFragment() || Files.exists(Path.of(INSTALLED_FRAGMENT))) {
      terminal.warn(
          "dispersion.conf is not safe in Mosquitto's conf.d: a client of any other listener"
              + " there can call itself the station, and move the robots. On each machine where"
              + " it was installed, run:");
      terminal.notice("  sudo rm -r " + INSTALLED_FRAGMENT + " /etc/mosquitto/dispersion");
      terminal.notice("  sudo systemctl restart mosquitto");
      terminal.notice("  sudo sh " + installer);
    }
    if (FleetSettings.isLoopback(fleetSettings.hosts().get(0))) {
      terminal.notice(
          "Robots on other machines need --host, with the name by which they reach the broker.");
    }
  }
}
