package dispersion.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.format.Tracks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Prints how the time to read grows with the file. It is no part of the test suite. */
class ReadingBenchmark {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          csv     | source,target    |                  | n%d,n%d                          |
          txt     |                  |                  | n%d n%d                          |
          dot     | graph {          |                  | n%d -- n%d                       | }
          gml     | graph [          | node [ id %d ]   | edge [ source %d target %d ]     | ]
          graphml | <graphml><graph> | <node id='%d'/>  | <edge source='%d' target='%d'/>  | </graph></graphml>
          """)
  void aMillionEdgesBesideATenth(
      String extension, String head, String node, String edge, String tail) throws IOException {
    double[] seconds = new double[2];
    for (int size = 1; size >= 0; size--) {
      int edges = size == 1 ? 1_000_000 : 100_000;
      Stream<String> nodes =
          node == null ? Stream.of() : IntStream.range(0, edges / 4).mapToObj(node::formatted);
      Stream<String> links =
          IntStream.range(0, edges)
              .mapToObj(i -> edge.formatted(i / 4, (i / 4 + 1 + i % 4) % (edges / 4)));
      Path file =
          Files.write(
              folder.resolve("t." + extension),
              Stream.of(Stream.ofNullable(head), nodes, links, Stream.ofNullable(tail))
                  .flatMap(lines -> lines)
                  .toList());
      seconds[size] =
          DoubleStream.generate(() -> secondsToRead(file, edges))
              .limit(5)
              .sorted()
              .skip(2)
              .findFirst()
              .orElseThrow();
    }
    System.out.printf(
        "%s: %.2f s and %.2f s, ratio %.1f%n",
        extension, seconds[0], seconds[1], seconds[1] / seconds[0]);
  }

  private static double secondsToRead(Path file, int edges) {
    long began = System.nanoTime();
    assertThat(Tracks.open(file.toString()).edgeCount()).isEqualTo(edges);
    return (System.nanoTime() - began) / 1e9;
  }
}
