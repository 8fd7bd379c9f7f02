package dispersion.provision;

import dispersion.bench.Bench;
import dispersion.bench.Noise;
import dispersion.command.Shell;
import dispersion.device.Board;
import dispersion.floor.Bays;
import dispersion.floor.Floor;
import dispersion.format.Tracks;
import dispersion.kit.Kit;
import dispersion.pi.Machine;
import dispersion.robot.DispersionRobot;
import dispersion.sheet.Sheets;
import java.io.BufferedReader;
import java.io.Reader;
import java.nio.file.Path;

/**
 * {@code dispersion-robot} with the bench for its board, parked at the first junction. Its floor is
 * that of {@code -Dsheet=FILE}, or else {@code path:2} in version 1.
 */
final class BenchRobot {
  private BenchRobot() {}

  public static void main(String[] args) {
    Bench bench = new Bench(floor(), Noise.NONE, 1);
    // Always tails, so that this is the robot that has to drive.
    Board board = bench.park(Kit.open("two-wheeler"), 0, 0, () -> false);
    System.setOut(System.err);
    Shell.main(
        new DispersionRobot(
            Machine.thisOne(), machine -> board, new BufferedReader(Reader.nullReader())),
        args);
  }

  private static Floor floor() {
    String sheet = System.getProperty("sheet");
    return sheet == null
        ? Floor.fit(Tracks.open("path:2"), Bays.exactly(2, 2), 1)
        : Sheets.read(Path.of(sheet)).floor();
  }
}
