package dispersion.cli;

import static dispersion.cli.InProcess.dispersion;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.algorithm.dfs.Dfs;
import dispersion.format.Tracks;
import dispersion.rig.Mosquitto;
import dispersion.study.Csv;
import dispersion.study.Plot;
import dispersion.study.Sweep;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class StudyCommandsTest {
  @TempDir Path folder;

  @Test
  void checkReportsItsCases() {
    assertThat(dispersion("check --nodes 3 --algorithm scout").out())
        .startsWith("scout passes all 45 cases of up to 3 nodes");
    assertThat(dispersion("check --nodes 6").status()).isEqualTo(2);
  }

  @Test
  void aSweepHasARowForEachRunInOrder() throws Exception {
    Path plot = folder.resolve("plot.svg");

    List<String> rows =
        dispersion("sweep grid path:9 --sizes 2,4 --algorithms dfs,scout --seeds 2 --plot", plot)
            .out()
            .lines()
            .toList();

    assertThat(rows).hasSize(17);
    assertThat(rows.get(0))
        .startsWith(
            "series,track,nodes,edges,maxDegree,algorithm,robots,seed,shuffledPorts,dispersed,terminated,rounds");
    assertThat(rows.get(5)).startsWith("grid,grid:4x4,16,24,4,dfs,16,1,false,true,true,73,");
    assertThat(rows.get(16)).startsWith("path:9,path:9,9,8,2,scout,4,2,");
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(plot.toFile())
                .getDocumentElement()
                .getTextContent())
        .contains("scout on path:9")
        .doesNotContain("NaN");
  }

  @Test
  void shuffledPortsGiveOtherRuns() {
    assertThat(
            dispersion("sweep grid:5x5 --seeds 5 --shuffle-ports")
                .out()
                .lines()
                .skip(1)
                .map(row -> row.split(",", -1)[11])
                .distinct())
        .hasSizeGreaterThan(1);
  }

  @Test
  void aNameStaysTextInCsvAndSvg() {
    List<Sweep.Row> rows =
        new Sweep(
                List.of("=A1,<b>"),
                List.of(),
                List.of(new Dfs()),
                1,
                false,
                name -> Tracks.open("path:1"))
            .run();

    assertThat(Csv.of(rows)).contains("\n\"'=A1,<b>\",");
    assertThat(Plot.svg(rows)).contains("=A1,&lt;b&gt;").doesNotContain("NaN");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--scatter", "--start 0,3"})
  void rootedAlgorithmsPointToWalk(String start) throws IOException {
    assertThat(dispersion("simulate ring:6 --algorithm scout " + start).err())
        .contains("--algorithm walk");

    JsonNode result = dispersion("run ring:6 --robots 5 --algorithm walk --json " + start).json();
    assertThat(List.of(result.get("dispersed").asBoolean(), result.get("terminated").asBoolean()))
        .containsExactly(true, false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--algorithm scout", "--algorithm flow", "--algorithm walk --scatter"})
  void everyAlgorithmRunsOnTheBenchAndReplays(String options) throws IOException {
    String words = " grid:3x3 --robots 8 --seed 5 --json " + options;
    Path log = folder.resolve("run.dlog");
    List<String> varying = List.of("seconds", "ignored", "floorSeconds", "collisions", "health");

    ObjectNode bench =
        (ObjectNode) dispersion("run" + words + " --hardware emulated --record", log).json();

    assertThat(bench.get("collisions").asInt(-1)).isZero();
    assertThat(bench.<JsonNode>without(varying))
        .isEqualTo(((ObjectNode) dispersion("simulate" + words).json()).without(varying))
        .isEqualTo(((ObjectNode) dispersion("replay --json", log).json()).without(varying));
  }

  @Test
  void benchMeasuresBothSidesOfEachComparison() throws IOException {
    try (Mosquitto broker = new Mosquitto(folder)) {
      JsonNode result =
          dispersion("bench --clients 2 --seconds 0.1 --json --broker", broker.url()).json();

      assertThat(
              List.of(
                  result.at("/subrounds/0/ratio").asDouble(),
                  result.at("/stage3/ratio").asDouble()))
          .allMatch(ratio -> ratio > 0);
    }
  }
}
