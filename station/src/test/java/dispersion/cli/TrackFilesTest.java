package dispersion.cli;

import static dispersion.cli.InProcess.dispersion;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dispersion.format.Tracks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrackFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          --header               ! Hier,Dort~a,b~b,c
          --no-header            ! dock,hall~shed,barn
          --delimiter ;          ! a,b;c,d~c,d;e,f
          --format edges      ! a b x~b c
          --no-comments          ! a,b~#7,b
          --comments             ! a,b # why~#7,b~b,c
          --columns Hier,Dort    ! id,Hier,Dort,m~1,a,b,2~2,b,c,3
          --format dot           ! graph { a -- b -- c }
          """)
  void theFlagThatARefusalNamesSettlesIt(String flag, String text) throws IOException {
    Path file = Files.writeString(folder.resolve("t.csv"), text.replace('~', '\n'));

    assertThat(dispersion("track", file).err()).contains(flag.split(" ", -1)[0]);
    assertThat(dispersion("track --json " + flag, file).json().get("edges").asInt()).isEqualTo(2);
  }

  @Test
  void anExportReadsBackAsTheSameTrack() {
    Path file = folder.resolve("out.dot");

    assertThat(dispersion("track ../examples/tangle.txt --export", file).status()).isZero();
    assertThat(Tracks.open(file.toString())).isEqualTo(Tracks.open("../examples/tangle.txt"));
  }

  @Test
  void oddNamesAreSafeInTopicsAndJson() throws IOException {
    Path file = Files.writeString(folder.resolve("t.csv"), "a/b,+\n+,\"#\"\n\"#\",\"\"\"<i>\\\"\n");

    assertThat(
            dispersion("run --json", file)
                .json()
                .get("occupied")
                .valueStream()
                .map(JsonNode::asText))
        .containsExactly("a/b", "+", "#", "\"<i>\\");
  }
}
