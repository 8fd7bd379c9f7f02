package dispersion.format;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a track file, unzipped and decoded. One that is too large is refused before it is held. */
final class TrackFile {
  static final int MAX_BYTES = 256 << 20;

  private static final int BLOCK_BYTES = 1 << 16;

  private TrackFile() {}

  static String read(Path file, @Nullable Charset encoding, Consumer<String> warnings)
      throws IOException {
    if (encoding == null && isLargeAndPlain(file)) {
      try {
        // This holds it once. Bytes and their text together might not fit in the heap.
        return Text.tidied(Files.readString(file, US_ASCII));
      } catch (CharacterCodingException notAscii) {
        // Then it is read like any other.
      }
    }
    return Text.decode(bytesOf(file), encoding, warnings);
  }

  private static boolean isLargeAndPlain(Path file) throws IOException {
    if (!Files.isRegularFile(file)
        || Files.size(file) < MAX_BYTES / 4
        || Files.size(file) > MAX_BYTES) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(BLOCK_BYTES), UTF_8).matches("[\\s -~]*+");
    }
  }

  private static byte[] bytesOf(Path file) throws IOException {
    byte[] bytes;
    if (!Files.isRegularFile(file)) {
      bytes = readPipe(file);
    } else if (Files.size(file) > MAX_BYTES) {
      throw tooLarge();
    } else {
      bytes = Files.readAllBytes(file);
    }
    boolean isGzip = bytes.length > 1 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b;
    return isGzip ? unzipped(bytes) : bytes;
  }

  private static byte[] readPipe(Path pipe) throws IOException {
    List<byte[]> blocks = new ArrayList<>();
    int size = 0;
    try (InputStream in = Files.newInputStream(pipe)) {
      for (byte[] block = in.readNBytes(BLOCK_BYTES);
          block.length > 0;
          block = in.readNBytes(BLOCK_BYTES)) {
        blocks.add(block);
        size = requireWithinLimit(size + block.length);
      }
    }
    ByteBuffer all = ByteBuffer.allocate(size);
    blocks.forEach(all::put);
    return all.array();
  }

  /** It is unzipped twice: first only to be measured. */
  private static byte[] unzipped(byte[] zipped) throws IOException {
    int size = 0;
    try (InputStream in = unzipping(zipped)) {
      byte[] block = new byte[BLOCK_BYTES];
      for (int length = in.read(block); length >= 0; length = in.read(block)) {
        size = requireWithinLimit(size + length);
      }
    }
    try (InputStream in = unzipping(zipped)) {
      byte[] bytes = new byte[size];
      in.readNBytes(bytes, 0, size);
      return bytes;
    }
  }

  private static InputStream unzipping(byte[] zipped) throws IOException {
    return new GZIPInputStream(new ByteArrayInputStream(zipped), BLOCK_BYTES);
  }

  private static int requireWithinLimit(int size) {
    if (size > MAX_BYTES) {
      throw tooLarge();
    }
    return size;
  }

  private static BadInputException tooLarge() {
    return new BadInputException("A track file has at most %d MB.".formatted(MAX_BYTES >> 20));
  }
}
