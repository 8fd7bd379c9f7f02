package dispersion.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.proto.Entry;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The layout of a log: eight bytes that give the format and its version, and then frames. A frame
 * is a length, the length's checksum, an encoded {@link Entry} and the entry's checksum. With a
 * checksum of its own, a damaged length is not mistaken for a frame that was cut short.
 */
final class Frames {
  static final String MAGIC = "DISPLOG";

  /**
   * A log has this version until an entry needs a later one, so that older releases can read it.
   */
  static final int FIRST_VERSION = 1;

  static final int LATEST_VERSION = 2;
  static final int PREAMBLE_BYTES = MAGIC.length() + 1;
  static final int HEAD_BYTES = 2 * Integer.BYTES;
  static final int OVERHEAD_BYTES = HEAD_BYTES + Integer.BYTES;

  private Frames() {}

  static byte[] preamble() {
    return ByteBuffer.allocate(PREAMBLE_BYTES)
        .put(MAGIC.getBytes(UTF_8))
        .put((byte) FIRST_VERSION)
        .array();
  }

  /** The first version that has entries of this kind. */
  static int versionFor(Entry entry) {
    return switch (entry.getEventCase()) {
      case SEATED -> entry.getSeated().getSelfParking() ? 2 : 1;
      case HEADER, STEPPED, GRANTED, MOVED, EVENT_NOT_SET -> 1;
      case CONTROLS, SETUP, DISPLACED, CONFIRMED, ROUTED, REACHED, INCIDENT -> 2;
    };
  }

  static byte[] frame(Entry entry) {
    byte[] payload = entry.toByteArray();
    return ByteBuffer.allocate(payload.length + OVERHEAD_BYTES)
        .putInt(payload.length)
        .putInt(checksum(payload.length))
        .put(payload)
        .putInt(checksum(payload))
        .array();
  }

  static int checksum(int length) {
    return checksum(ByteBuffer.allocate(Integer.BYTES).putInt(length).array());
  }

  static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
