package dispersion.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import com.pi4j.io.spi.Spi;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The frames here come from the chips' documentation, and not from the bench. */
class TagReaderTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final String CONTENT = "00112233445566778899aabbccddeeff";

  private final Spi spi = mock(Spi.class);
  private final List<String> sent = new ArrayList<>();
  private final Mfrc522 reader = mock(Mfrc522.class);

  /** The chip answers each transfer that is a key with its value, and all others with zeros. */
  private Mfrc522 chipAnswering(Map<String, String> answers) {
    when(spi.transfer(any(byte[].class), anyInt(), any(byte[].class), anyInt(), anyInt()))
        .thenAnswer(
            call -> {
              String out = HEX.formatHex(call.getArgument(0));
              sent.add(out);
              ByteBuffer.wrap(call.getArgument(2)).put(HEX.parseHex(answers.getOrDefault(out, "")));
              return out.length() / 2;
            });
    return new Mfrc522(spi, new FakeTime());
  }

  private void tagAnswers(String frame, String reply) {
    when(reader.transceive(HEX.parseHex(frame))).thenReturn(HEX.parseHex(reply));
  }

  private static String crc(String hex) {
    return HEX.formatHex(Bytes.withCrc(HEX.parseHex(hex)));
  }

  @BeforeEach
  void presentATag() {
    when(reader.transceive(any())).thenReturn(new byte[0]);
    when(reader.transceive(HEX.parseHex("52"), 7)).thenReturn(HEX.parseHex("4400"));
    tagAnswers("9320", "88041122bf");
    tagAnswers(crc("937088041122bf"), "04da17");
    tagAnswers("9520", "3344556644");
    tagAnswers(crc("95703344556644"), "00fe51");
    tagAnswers("300426ee", crc(CONTENT));
  }

  @Test
  void crcAMatchesThePublishedFrames() {
    assertThat(List.of(crc("5000"), crc("3004"))).containsExactly("500057cd", "300426ee");
  }

  @Test
  void aShortFrameGoesThroughTheFifoAndItsReplyLagsOneByte() {
    Mfrc522 chip =
        chipAnswering(Map.of("ee00", "0092", "8800", "0030", "9400", "0002", "929200", "004400"));
    chip.field(true);

    assertThat(chip.transceive(HEX.parseHex("26"), 7)).containsExactly(0x44, 0x00);
    assertThat(sent)
        .startsWith("020f", "ee00", "2a40", "2883", "0200", "087f", "1480", "1226", "020c", "1a87");
  }

  @Test
  void aReplyWithAParityErrorIsNoReply() {
    Mfrc522 chip =
        chipAnswering(Map.of("ee00", "0091", "8800", "0030", "8c00", "0002", "9400", "0002"));

    assertThat(chip.transceive(HEX.parseHex("9320"))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0000", "00ff"})
  void aFloatingBusIsAWiringFault(String version) {
    assertThatThrownBy(() -> chipAnswering(Map.of("ee00", version)))
        .hasMessageContaining("Check its SPI wires");
  }

  @Test
  void aFailedTransferIsNotTakenForData() {
    when(spi.transfer(any(byte[].class), anyInt(), any(byte[].class), anyInt(), anyInt()))
        .thenReturn(-1);

    assertThatThrownBy(() -> new Mfrc522(spi, new FakeTime())).hasMessageContaining("SPI transfer");
  }

  @Test
  void aTagIsWokenSelectedOverTwoLevelsAndRead() {
    assertThat(new Ntag213(reader).read()).hasValue(new Ntag213.Reading("04112233445566", CONTENT));
    verify(reader).field(false);
  }

  @Test
  void aWrongChecksumIsAFailedRead() {
    tagAnswers("300426ee", CONTENT + "0000");

    assertThat(new Ntag213(reader).read()).isEmpty();
  }

  @Test
  void aWriteNeedsEachPageAcknowledgedAndTheSameTag() {
    tagAnswers(crc("a20400112233"), "0a");
    tagAnswers(crc("a20544556677"), "0a");
    tagAnswers(crc("a2068899aabb"), "0a");
    Ntag213 tags = new Ntag213(reader);
    assertThat(tags.write("04112233445566", CONTENT)).isFalse();

    tagAnswers(crc("a207ccddeeff"), "0a");
    assertThat(tags.write("04112233445566", CONTENT)).isTrue();
    assertThat(tags.write("04000000000000", CONTENT)).isFalse();
  }
}
