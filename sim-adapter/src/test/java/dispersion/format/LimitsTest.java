package dispersion.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dispersion.BadInputException;
import dispersion.track.TrackBuilder;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A file past a limit is refused by that limit in a heap of 512 MB, and never runs out of memory.
 */
@Tag("slow")
class LimitsTest {
  @TempDir Path folder;

  /** Prints what becomes of a file. */
  static final class Open {
    public static void main(String[] args) {
      try {
        System.out.println(Tracks.open(args[0]).nodeCount());
      } catch (BadInputException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  private static String openInSmallHeap(Path file) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    long began = System.nanoTime();
    Process child =
        new ProcessBuilder(
                java,
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Open.class.getName(),
                file.toString())
            .redirectErrorStream(true)
            .start();
    String said = new String(child.getInputStream().readAllBytes(), UTF_8);
    System.out.printf(
        "%s, %d MB: %.1f s%n",
        file.getFileName(), Files.size(file) >> 20, (System.nanoTime() - began) / 1e9);
    return said;
  }

  /** In a line, A stands for one number and B for another. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          nodes | txt     |                  | nA nB                         |
          nodes | csv     | source,target,m  | nA,nB,1.5                     |
          nodes | lists   |                  | nA: nB                        |
          nodes | dot     | strict graph {   | nA [pos="1,2"] nA -- nB       | }
          nodes | gml     | graph [          | node [ id A label "nA" ]      | ]
          nodes | graphml | <graphml><graph> | <node id="nA"/>               | </graph></graphml>
          nodes | json    | {"nodes": [      | {"id": "nA"},                 | ], "edges": []}
          edges | txt     |                  | nA nB                         |
          edges | dot     | graph {          | nA -- nB                      | }
          edges | graphml | <graphml><graph> | <edge source="nA" target="nB"/> | </graph></graphml>
          """)
  void oneTooMany(String things, String extension, String head, String line, String tail)
      throws IOException {
    Path file = folder.resolve(things + "." + extension);
    boolean ofNodes = things.equals("nodes");
    int limit = ofNodes ? TrackBuilder.MAX_NODES : TrackBuilder.MAX_EDGES;
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(requireNonNullElse(head, "") + "\n");
      for (int at = 0; at <= limit; at++) {
        int one = ofNodes ? at : at / 1_000;
        int other = ofNodes ? at + 1 : one + 1 + at % 1_000;
        out.write(line.replace("A", "" + one).replace("B", "" + other) + "\n");
      }
      out.write(requireNonNullElse(tail, ""));
    }

    assertThat(openInSmallHeap(file))
        .contains(String.format(Locale.ROOT, "at most %,d %s", limit, things));
  }

  @Test
  void aGzipThatUnpacksPastTheLimit() throws IOException {
    Path file = folder.resolve("t.gz");
    byte[] block = "a b\n".repeat(1 << 18).getBytes(UTF_8);
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      for (long size = 0; size <= TrackFile.MAX_BYTES; size += block.length) {
        out.write(block);
      }
    }

    assertThat(openInSmallHeap(file)).contains("at most 256 MB");
  }
}
