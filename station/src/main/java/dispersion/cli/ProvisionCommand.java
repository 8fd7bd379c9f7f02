package dispersion.cli;

import static java.util.Objects.requireNonNullElse;

import dispersion.command.Shell;
import dispersion.console.ProvisionReport;
import dispersion.console.Terminal;
import dispersion.provision.FleetFolder;
import dispersion.provision.FleetSettings;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "provision",
    description = "Write a fleet's credentials and broker configuration, or add or revoke a robot.",
    footer = {
      "%nExamples:",
      "  dispersion provision --robots 8 --host station.local --out fleet",
      "  dispersion provision --revoke robot-3 --add robot-9 --out fleet"
    })
final class ProvisionCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The fleet's folder: a new one, or one to change.")
  Path folder;

  @Option(names = "--robots", paramLabel = "N", description = "Provide for robot-1 to robot-N.")
  int robots;

  @Option(
      names = "--add",
      paramLabel = "NAME",
      split = ",",
      description = "Provide for a robot of that name.")
  List<String> add = new ArrayList<>();

  @Option(
      names = "--revoke",
      paramLabel = "NAME",
      split = ",",
      description = "Lock a robot's bundle out for good.")
  List<String> revoke = new ArrayList<>();

  @Option(
      names = "--host",
      paramLabel = "NAME",
      split = ",",
      description =
          "The broker's names or addresses. Robots use the first. Default: loopback only.")
  List<String> hosts = new ArrayList<>();

  @Option(names = "--port", paramLabel = "PORT", description = "The broker's port. Default: 8883.")
  @Nullable Integer port;

  @Option(names = "--fleet", paramLabel = "NAME", description = "Default: default.")
  @Nullable String fleet;

  @Override
  public Integer call() {
    try (Terminal terminal = new Terminal(spec)) {
      FleetFolder.Request request =
          new FleetFolder.Request(this::settings, robots, add, revoke.stream().distinct().toList());
      FleetFolder.Result result = new FleetFolder(folder, Instant.now()).provision(request);
      ProvisionReport.print(result, folder, terminal);
      return Shell.DONE;
    }
  }

  private FleetSettings settings(FleetSettings before) {
    return new FleetSettings(
        requireNonNullElse(fleet, before.fleet()),
        hosts.isEmpty() ? before.hosts() : hosts,
        requireNonNullElse(port, before.port()));
  }
}
