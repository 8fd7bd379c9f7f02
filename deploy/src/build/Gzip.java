import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/** Does what {@code gzip -9n} does, as Debian asks for changelogs, on any machine with a JDK. */
class Gzip {
  private static final int EXTRA_FLAGS_BYTE = 8;
  private static final byte BEST_COMPRESSION_FLAG = 2;

  public static void main(String[] args) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out =
        new GZIPOutputStream(packed) {
          {
            def.setLevel(Deflater.BEST_COMPRESSION);
          }
        }) {
      Files.copy(Path.of(args[0]), out);
    }
    byte[] bytes = packed.toByteArray();
    bytes[EXTRA_FLAGS_BYTE] = BEST_COMPRESSION_FLAG;
    Files.write(Path.of(args[0] + ".gz"), bytes);
  }
}
