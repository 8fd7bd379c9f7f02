package dispersion.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dispersion.driver.Position;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinesTest {
  private static List<Reply> read(byte[] bytes, boolean checksummed) throws IOException {
    List<Reply> replies = new ArrayList<>();
    new LineReader(new ByteArrayInputStream(bytes)).forEachReply(checksummed, replies::add);
    return replies;
  }

  private static Reply parse(String line) {
    return Lines.parse(line.getBytes(UTF_8), false);
  }

  /** The check value of CRC-8/SMBUS. */
  @Test
  void theChecksumIsTheUsualCrc8() {
    assertThat(Lines.withChecksum("123456789")).isEqualTo("123456789*F4");
  }

  @Test
  void aNameIsTheRestOfItsLine() throws IOException {
    String line = Lines.withChecksum("AT 7 3 - Tür *2 am Gang") + "\r\n";

    assertThat(read(line.getBytes(UTF_8), true))
        .containsExactly(new Reply.At(7, new Position("Tür *2 am Gang", 3, OptionalInt.empty())));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "AT 1 hall; the form 'AT order degree entry-port name'",
        "AT 1 2 2 hall; ports count from 0",
        "AT 256 2 1 hall; at most 255",
        "MOVING 1 101; the form 'MOVING order percent'",
        "COIN heads; the form 'COIN H|T'",
        "Traceback (most recent call last):; no line of the protocol"
      })
  void aWrongLineIsExplained(String line, String words) {
    assertThat(((Reply.Malformed) parse(line)).problem()).contains(words);
  }

  @Test
  void anEndlessLineIsNamedAtOnceAndTheNextOneIsRead() throws IOException {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 'x';
          }

          @Override
          public int read(byte[] bytes, int offset, int length) {
            Arrays.fill(bytes, offset, offset + length, (byte) 'x');
            return length;
          }
        };

    assertThat(new LineReader(endless).next()).hasSize(Lines.MAX_BYTES + 1);
    assertThat(read(("AT 0 1 - " + "x".repeat(100_000) + "\nBOOT\n").getBytes(UTF_8), false))
        .satisfiesExactly(
            first -> assertThat(((Reply.Malformed) first).problem()).contains("longer than 255"),
            second -> assertThat(second).isEqualTo(new Reply.Boot()));
  }

  @Property(seed = "1", tries = 500)
  void arbitraryBytesAreNeverTakenForAStatus(
      @ForAll @Size(max = 2_000) byte[] bytes, @ForAll boolean checksummed) throws IOException {
    assertThat(read(bytes, checksummed))
        .allMatch(reply -> reply instanceof Reply.Malformed || reply instanceof Reply.Comment);
  }

  @Property(seed = "2", tries = 2_000)
  void aDamagedLineNeverThrowsAndItsChecksumFindsTheDamage(
      @ForAll("lines") String line, @ForAll @IntRange(max = 1_000) int where, @ForAll byte other)
      throws IOException {
    byte[] bytes = (Lines.withChecksum(line) + "\n").getBytes(UTF_8);
    int at = where % line.length();
    Assume.that(bytes[at] != other && other != '\n' && other != '\r');
    bytes[at] = other;

    assertThat(read(bytes, true))
        .singleElement()
        .isInstanceOfAny(Reply.Malformed.class, Reply.Comment.class);
    assertThat(Lines.parse(Arrays.copyOf(bytes, line.length()), false)).isNotNull();
  }

  @Provide
  Arbitrary<String> lines() {
    return Arbitraries.of(
        "AT 255 999999 12 hall",
        "MOVING 3 100",
        "HELLO 1 COIN",
        "BATTERY 6400 LOW",
        "FAULT stuck",
        "COIN H",
        "BOOT");
  }
}
