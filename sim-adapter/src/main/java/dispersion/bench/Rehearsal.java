package dispersion.bench;

import dispersion.BadInputException;
import dispersion.command.Output;
import dispersion.command.Shell;
import dispersion.floor.Bays;
import dispersion.floor.Floor;
import dispersion.floor.Junction;
import dispersion.floor.Tape;
import dispersion.kit.Kit;
import dispersion.pi.Machine;
import dispersion.robot.DispersionRobot;
import dispersion.sim.SeededCoin;
import dispersion.track.Generators;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Runs a command of {@code dispersion-robot} on the bench, with an emulated person at its side. */
public final class Rehearsal {
  private static final double EDGE_METRES = 1.8;

  /** What a Pi has once its buses are enabled. */
  private static final List<String> DEVICE_FILES =
      List.of("dev/spidev0.0", "dev/spidev1.0", "dev/i2c-1", "sys/class/pwm/pwmchip0");

  private Rehearsal() {}

  /** Prints the whole dialogue, and returns the command's exit status. */
  public static int run(Kit kit, List<String> words, PrintWriter out, PrintWriter err) {
    try (Bench bench = bench()) {
      Path root = Files.createTempDirectory("dispersion-rehearsal");
      try {
        for (String device : DEVICE_FILES) {
          Files.createDirectories(root.resolve(device));
        }
        EmulatedPi pi = bench.put(kit, EmulatedPerson.ON_THE_LINE, new SeededCoin(1, 0));
        EmulatedPi box = bench.put(kit, EmulatedPerson.AWAY, new SeededCoin(1, 0));
        Screen screen = new Screen(out);
        Keyboard keyboard = new Keyboard(new EmulatedPerson(bench, pi, box), screen);
        DispersionRobot robot = new DispersionRobot(new Machine(root), machine -> pi, keyboard);
        return Shell.run(robot, new PrintWriter(screen), err, words.toArray(String[]::new));
      } finally {
        delete(root);
      }
    } catch (IOException e) {
      throw new BadInputException(
          "The rehearsal needs a temporary folder: %s.".formatted(Output.reason(e)), e);
    }
  }

  /** One edge to calibrate on, and a loose line for the self-test. */
  private static Bench bench() {
    Floor floor = Floor.plan(Generators.generate("path:2"), Bays.exactly(1, 1), EDGE_METRES);
    List<Tape> tapes = new ArrayList<>(floor.tapes());
    tapes.add(EmulatedPerson.LINE);
    Surface surface = new Surface(tapes, floor.junctions().stream().map(Junction::centre).toList());
    surface.tags().putAll(Surface.of(floor).tags());
    return new Bench(floor, surface, Noise.of(Noise.USUAL), 1);
  }

  private static void delete(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }

  /** Passes the output on, and keeps its last line, which is the prompt when input is read. */
  private static final class Screen extends Writer {
    private final PrintWriter out;
    private final StringBuilder line = new StringBuilder();

    Screen(PrintWriter out) {
      this.out = out;
    }

    @Override
    public void write(char[] text, int offset, int length) {
      out.write(text, offset, length);
      line.append(text, offset, length).delete(0, line.lastIndexOf("\n") + 1);
    }

    @Override
    public void flush() {
      out.flush();
    }

    @Override
    public void close() {
      flush();
    }
  }

  /** Each line that is read is the person's answer to the prompt, echoed as by a terminal. */
  private static final class Keyboard extends BufferedReader {
    private final EmulatedPerson person;
    private final Screen screen;

    Keyboard(EmulatedPerson person, Screen screen) {
      super(Reader.nullReader());
      this.person = person;
      this.screen = screen;
    }

    @Override
    public String readLine() throws IOException {
      String answer = person.answer(screen.line.toString());
      screen.write(answer + System.lineSeparator());
      return answer;
    }
  }
}
