package dispersion.cli;

import static dispersion.cli.InProcess.dispersion;
import static org.assertj.core.api.Assertions.assertThat;

import dispersion.format.Tracks;
import dispersion.rig.Ended;
import dispersion.rig.Programs;
import dispersion.sim.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"run", "simulate"})
  void theExampleDispersesQuietlyAndGivesEveryJsonKey(String command) throws IOException {
    Ended ended = dispersion(command + " ../examples/lab.dot --robots 8 --seed 1 --json");

    ended.assertSameResultAs(Scenario.on(Tracks.open("../examples/lab.dot")).robots(8).simulate());
    assertThat(ended.json().fieldNames())
        .toIterable()
        .contains("algorithm", "robots", "seed", "subrounds", "stateBits", "seconds");
    assertThat(ended.err()).isEmpty();
  }

  @Test
  void theSummaryGivesTheSeedThatRepeatsTheRun() {
    String first = dispersion("simulate grid:4x4").out();
    String seed = first.replaceAll("(?s).*seed (\\d+).*", "$1");

    assertThat(dispersion("simulate grid:4x4 --seed", seed).out().lines().skip(1))
        .isEqualTo(first.lines().skip(1).toList());
  }

  @Test
  void trackCountsTheWholeFileAndWhatTheRootReaches() throws IOException {
    Ended ended =
        dispersion("track --json", Files.writeString(folder.resolve("two.txt"), "a b\nb c\nx y\n"));

    assertThat(ended.json().toString())
        .contains("\"nodes\":5,\"edges\":3,\"reachable\":3,\"maxDegree\":2");
    assertThat(ended.err()).contains("not connected");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run path:3 --robots 4          | 4 robots cannot disperse on the 3 nodes
          simulate path:3 --robots 0     | at least one robot
          simulate path:3 --root z       | no node named 'z'
          simulate nowhere.dot           | There is no file 'nowhere.dot'
          simulate path:3 --algorithm x  | no algorithm named 'x'
          run path:3 --external 4        | --external takes 0 to 3
          run path:3 --broker http://x   | not a broker's address
          run path:3 --fleet a/#         | cannot name a fleet
          simulate path:3 --robot 2      | Unknown option
          """)
  void badInputExitsWithTwoAndNamesTheCause(String command, String cause) {
    Ended ended = dispersion(command);

    assertThat(ended.status()).isEqualTo(2);
    assertThat(ended.err()).contains(cause).doesNotContain("\tat ");
    assertThat(ended.out()).isEmpty();
  }

  @Test
  void aMalformedFileIsNamedWithItsLine() throws IOException {
    Path file = Files.writeString(folder.resolve("bad.dot"), "graph {\n a -- b\n c -- ;\n}");

    Ended ended = dispersion("simulate", file);

    assertThat(ended.status()).isEqualTo(2);
    assertThat(ended.err()).startsWith(file + ", line 3: expected");
    assertThat(dispersion("simulate --verbose", file).err()).contains("\tat ");
  }

  @Test
  void anUnreachableBrokerFailsTheRun() throws IOException {
    String url = "tcp://127.0.0.1:" + Programs.freePort();

    Ended ended = dispersion("run path:2 --broker", url);

    assertThat(ended.status()).isOne();
    assertThat(ended.err()).contains(url, "the connection was refused");
  }
}
