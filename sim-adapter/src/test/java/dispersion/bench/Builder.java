package dispersion.bench;

import dispersion.command.Shell;
import dispersion.kit.Kit;
import dispersion.kit.Profile;
import dispersion.pi.Machine;
import dispersion.robot.DispersionRobot;
import dispersion.sim.SeededCoin;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * An emulated person with a robot that may be built wrong. They do what the self-test asks, answer
 * by what the bench's robot does, and correct nothing that its advice does not name.
 */
final class Builder implements AutoCloseable {
  /** What no profile can correct, with the words of the advice that lead to its repair. */
  enum Defect {
    NO_BUTTON("It must connect pin 26 to ground"),
    BUTTON_NORMALLY_CLOSED("while it is held, and only then"),
    NO_LAMP("the right way round"),
    SONAR_AT_THE_CEILING("Aim it level"),
    SONAR_STUCK_HIGH("replace the sonar"),
    SONAR_STICKS_AFTER_A_MISS("replace the sonar"),
    READER_TOO_HIGH("Lower the reader"),
    /** This stays, and the profile must make up for it. */
    METAL_FLOOR("no advice repairs a floor");

    private final String cure;

    Defect(String cure) {
      this.cure = cure;
    }
  }

  /** The self-test's exit status, and all that it printed. */
  record Verdict(int status, String said) {}

  private static final long FOR_EVER_MICROS = Long.MAX_VALUE / 2;
  private static final Pattern SETTING = Pattern.compile("(?m)^ +([\\w.]+) = (.+)$");
  private static final Pattern SONAR_PINS =
      Pattern.compile("TRIG is on pin (\\d+) and ECHO on pin (\\d+)");

  final Rig rig;
  final Path profile;
  final Set<Defect> defects = EnumSet.noneOf(Defect.class);

  /** Answers that stand in for the true ones, by words of their questions. */
  final Map<String, String> answers = new HashMap<>();

  private final Path folder;
  private final EmulatedPi box;

  /** The profile that would describe the robot as it is built. */
  private String built;

  /** {@code miswiring} holds the settings in which the robot differs from that kit's profile. */
  Builder(Path folder, String kit, Noise noise, Map<String, String> miswiring) throws IOException {
    this.folder = folder;
    rig =
        new Rig(
            kit,
            noise,
            tapes -> Stream.concat(tapes.stream(), Stream.of(EmulatedPerson.LINE)).toList());
    box = rig.put(EmulatedPerson.AWAY);
    built = Profile.with(Profile.text(kit), miswiring);
    profile = Files.writeString(folder.resolve("kit.conf"), Profile.text(kit));
    Files.createDirectories(folder.resolve("sys/class/pwm/pwmchip0"));
    for (String device : List.of("spidev0.0", "spidev1.0", "i2c-1")) {
      Files.writeString(Files.createDirectories(folder.resolve("dev")).resolve(device), "");
    }
  }

  Kit builtKit() {
    return Kit.parse("as built", built);
  }

  /** Gives a robot the defects that are left. */
  EmulatedPi withDefects(EmulatedPi pi) {
    Circuit circuit = pi.circuit;
    for (Defect defect : defects) {
      switch (defect) {
        case BUTTON_NORMALLY_CLOSED -> circuit.buttonDown = true;
        case SONAR_AT_THE_CEILING -> circuit.echoes.aimedAtCeiling = true;
        case SONAR_STUCK_HIGH -> circuit.sonar.stickHigh();
        case SONAR_STICKS_AFTER_A_MISS -> circuit.sonar.timeoutMicros = () -> FOR_EVER_MICROS;
        case READER_TOO_HIGH -> circuit.field.leastGainDecibels = Integer.MAX_VALUE;
        case METAL_FLOOR -> circuit.field.leastGainDecibels = 43;
        case NO_BUTTON, NO_LAMP -> {} // These show in what the person can do and see.
      }
    }
    return pi;
  }

  Verdict selfTest(String... flags) {
    EmulatedPi pi =
        withDefects(rig.bench.put(builtKit(), EmulatedPerson.ON_THE_LINE, new SeededCoin(1, 0)));
    StringWriter said = new StringWriter();
    PrintWriter out = new PrintWriter(said);
    DispersionRobot program =
        new DispersionRobot(new Machine(folder), machine -> pi, new Session(pi, said));
    Stream<String> words =
        Stream.concat(Stream.of("selftest", "--kit", profile.toString()), Stream.of(flags));
    int status = Shell.run(program, out, out, words.toArray(String[]::new));
    if (pi.chassis.isPowered()) {
      throw new AssertionError("The self-test left the motors on.\n" + said);
    }
    rig.bench.lift(pi);
    return new Verdict(status, said.toString());
  }

  /** Copies the advised settings into the profile, and repairs what the advice names. */
  void follow(Verdict verdict) throws IOException {
    Map<String, String> settings = new HashMap<>();
    SETTING
        .matcher(verdict.said())
        .results()
        .forEach(line -> settings.put(line.group(1), line.group(2)));
    Files.writeString(profile, Profile.with(Files.readString(profile), settings));
    for (String failure : verdict.said().lines().filter(line -> line.startsWith("FAIL")).toList()) {
      defects.removeIf(defect -> failure.contains(defect.cure));
      SONAR_PINS
          .matcher(failure)
          .results()
          .forEach(
              pins ->
                  built =
                      Profile.with(
                          built,
                          Map.of("sonar.trigger", pins.group(1), "sonar.echo", pins.group(2))));
    }
  }

  @Override
  public void close() {
    rig.close();
  }

  /** The person's side of one run: each line that is read is the answer to the last prompt. */
  private final class Session extends BufferedReader {
    private final EmulatedPerson person;
    private final StringWriter said;

    Session(EmulatedPi pi, StringWriter said) {
      super(Reader.nullReader());
      person = new EmulatedPerson(rig.bench, pi, box);
      person.lampWorks = !defects.contains(Defect.NO_LAMP);
      person.buttonWorks = !defects.contains(Defect.NO_BUTTON);
      this.said = said;
    }

    @Override
    public String readLine() {
      String prompt = said.toString().substring(said.toString().lastIndexOf('\n') + 1);
      String truth = person.answer(prompt);
      String answer =
          answers.entrySet().stream()
              .filter(each -> prompt.contains(each.getKey()))
              .map(Map.Entry::getValue)
              .findFirst()
              .orElse(truth);
      said.write(answer + "\n"); // As a terminal echoes it.
      return answer;
    }
  }
}
