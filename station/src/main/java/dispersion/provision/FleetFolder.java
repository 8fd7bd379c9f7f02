package dispersion.provision;

import dispersion.BadInputException;
import dispersion.command.Output;
import dispersion.link.Topics;
import dispersion.mqtt.Credentials;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The folder of a provisioned fleet. {@code authority/} is the record: keys, and whom they were
 * given to or taken from. All else is written from that, so a run that was cut short can be
 * repeated.
 */
public final class FleetFolder {
  public static final int MAX_ROBOTS = 1_000;

  private static final String CHARTER = "authority/fleet.conf";
  private static final String ROBOTS = "authority/robots";
  private static final String REVOKED = "authority/revoked";

  /**
   * The first release wrote this. It would share the fleet's rules with a broker's other listeners.
   */
  private static final String FRAGMENT = "mosquitto/dispersion.conf";

  /** What is asked for. {@code numbered} robots are named robot-1, robot-2 and so on. */
  public record Request(
      UnaryOperator<FleetSettings> settings, int numbered, List<String> add, List<String> revoke) {}

  /**
   * The fleet as it now stands, and the robots that have come and gone.
   *
   * @param removedFragment whether the folder held a fragment for Mosquitto's conf.d
   */
  public record Result(
      FleetSettings fleetSettings,
      List<String> robots,
      List<String> added,
      List<String> revoked,
      boolean removedFragment) {}

  private interface Issuer {
    Identity issue() throws GeneralSecurityException, IOException;
  }

  private final PrivateFolder privateFolder;
  private final Instant now;

  public FleetFolder(Path folder, Instant now) {
    privateFolder = new PrivateFolder(folder.toAbsolutePath().normalize());
    this.now = now;
  }

  public Result provision(Request request) {
    try {
      return carryOut(request);
    } catch (IOException e) {
      throw new BadInputException(
          "%s cannot be provisioned: %s.".formatted(privateFolder.folder(), Output.reason(e)), e);
    } catch (GeneralSecurityException e) {
      throw new BadInputException(
          "A file in %s is damaged: %s."
              .formatted(privateFolder.folder().resolve("authority"), e.getMessage()),
          e);
    }
  }

  private Result carryOut(Request request) throws IOException, GeneralSecurityException {
    FleetSettings before =
        privateFolder.has(CHARTER)
            ? FleetSettings.parse(privateFolder.read(CHARTER))
            : FleetSettings.USUAL;
    FleetSettings fleetSettings = request.settings().apply(before);
    List<String> added = newcomers(request);
    check(request, added);

    privateFolder.write(CHARTER, before.text());
    Identity root = identity("authority/authority.pem", () -> CertificateAuthority.create(now));
    CertificateAuthority authority = new CertificateAuthority(root, now);
    if (!fleetSettings.hosts().equals(before.hosts())) {
      privateFolder.delete("mosquitto/broker.pem");
    }
    privateFolder.write(CHARTER, fleetSettings.text());
    for (String robot : request.revoke()) {
      revoke(robot);
    }
    for (String robot : added) {
      privateFolder.write(ROBOTS + "/" + robot, authority.client(robot).pem());
    }
    publish(fleetSettings, root, authority);
    boolean hadFragment = privateFolder.has(FRAGMENT);
    privateFolder.delete(FRAGMENT);
    return new Result(
        fleetSettings, privateFolder.list(ROBOTS), added, request.revoke(), hadFragment);
  }

  /** A numbered robot that was revoked comes back only when it is asked for by name. */
  private List<String> newcomers(Request request) throws IOException {
    if (request.numbered() < 0 || request.numbered() > MAX_ROBOTS) {
      throw new BadInputException("--robots takes up to %,d.".formatted(MAX_ROBOTS));
    }
    List<String> gone = new ArrayList<>(request.revoke());
    privateFolder.list(REVOKED).forEach(file -> gone.add(file.replaceFirst("\\..*", "")));
    Stream<String> numbered =
        IntStream.rangeClosed(1, request.numbered())
            .mapToObj(number -> "robot-" + number)
            .filter(name -> !gone.contains(name));
    List<String> present = privateFolder.list(ROBOTS);
    return Stream.concat(numbered, request.add().stream())
        .distinct()
        .filter(name -> !present.contains(name) || request.revoke().contains(name))
        .toList();
  }

  /** Before anything is written. */
  private void check(Request request, List<String> added) throws IOException {
    if (!privateFolder.has(CHARTER) && !privateFolder.list(".").isEmpty()) {
      throw new BadInputException(
          privateFolder.folder() + " holds other files. Give --out a new or empty folder.");
    }
    if (!privateFolder.has(CHARTER) && added.isEmpty()) {
      throw new BadInputException("A new fleet needs --robots N or --add NAME.");
    }
    for (String robot : added) {
      if (Topics.requireName("robot", robot).matches(Credentials.STATION + "|sim-\\d+")) {
        throw new BadInputException(
            "'%s' is a name that the station uses. Choose another.".formatted(robot));
      }
    }
    List<String> present = privateFolder.list(ROBOTS);
    for (String robot : request.revoke()) {
      if (!present.contains(robot)) {
        throw new BadInputException(
            "The fleet has no robot '%s'. It has: %s."
                .formatted(robot, String.join(", ", present)));
      }
    }
  }

  private void revoke(String robot) throws IOException, GeneralSecurityException {
    Identity identity = Identity.parse(privateFolder.read(ROBOTS + "/" + robot));
    privateFolder.write(
        REVOKED + "/" + robot + "." + identity.certificate().getSerialNumber(),
        identity.certificatePem());
    privateFolder.delete("mosquitto/revoked.pem");
    privateFolder.delete("robots/" + robot + ".bundle");
    privateFolder.delete(ROBOTS + "/" + robot);
  }

  private void publish(FleetSettings fleetSettings, Identity root, CertificateAuthority authority)
      throws IOException, GeneralSecurityException {
    List<String> robots = privateFolder.list(ROBOTS);
    for (String robot : robots) {
      privateFolder.write(
          "robots/" + robot + ".bundle",
          bundle(fleetSettings, robot, root) + privateFolder.read(ROBOTS + "/" + robot));
    }
    // The station reaches its own broker over loopback.
    List<String> hosts =
        Stream.concat(fleetSettings.hosts().stream(), Stream.of("localhost", "127.0.0.1"))
            .distinct()
            .toList();
    Identity broker = identity("mosquitto/broker.pem", () -> authority.broker(hosts));
    Identity station =
        identity("authority/station.pem", () -> authority.client(Credentials.STATION));
    if (!privateFolder.has("mosquitto/revoked.pem")) {
      List<BigInteger> serials =
          privateFolder.list(REVOKED).stream()
              .map(file -> new BigInteger(file.replaceFirst(".*\\.", "")))
              .toList();
      privateFolder.write("mosquitto/revoked.pem", authority.revocations(serials));
    }
    privateFolder.write(
        "station.bundle",
        bundle(fleetSettings, Credentials.STATION, root)
            + station.pem()
            + broker.pem()
            + privateFolder.read("mosquitto/revoked.pem"));
    privateFolder.write("mosquitto/authority.pem", root.certificatePem());
    privateFolder.write("mosquitto/acl", MosquittoFiles.rules(fleetSettings, robots));
    privateFolder.write(
        "mosquitto/service.conf", MosquittoFiles.serviceConfiguration(fleetSettings));
    privateFolder.write("mosquitto/" + MosquittoFiles.UNIT, MosquittoFiles.unit());
    privateFolder.write("mosquitto/install.sh", MosquittoFiles.installer(fleetSettings));
    // Started by root, Mosquitto would become a user who may not read these files.
    privateFolder.write(
        "mosquitto/mosquitto.conf",
        MosquittoFiles.configuration(
                fleetSettings, privateFolder.folder().resolve("mosquitto").toString())
            + "user "
            + System.getProperty("user.name")
            + "\n");
  }

  private static String bundle(FleetSettings fleetSettings, String holder, Identity root)
      throws GeneralSecurityException {
    return "# The credentials of '%s'. Whoever can read this file can act as it.\nversion = %d\nfleet = %s\nbroker = %s\n%s"
        .formatted(
            holder,
            Credentials.VERSION,
            fleetSettings.fleet(),
            fleetSettings.broker(),
            root.certificatePem());
  }

  private Identity identity(String file, Issuer issuer)
      throws IOException, GeneralSecurityException {
    if (!privateFolder.has(file)) {
      privateFolder.write(file, issuer.issue().pem());
    }
    return Identity.parse(privateFolder.read(file));
  }
}
