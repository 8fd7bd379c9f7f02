package dispersion.device;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Frames for the chips, written as the documentation gives them. */
public final class Bytes {
  private static final int CRC_A_PRESET = 0x6363;
  private static final int CRC_A_REFLECTED_POLYNOMIAL = 0x8408;

  private Bytes() {}

  public static byte[] of(int... values) {
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      bytes[i] = (byte) values[i];
    }
    return bytes;
  }

  public static byte[] join(byte[] head, byte[] tail) {
    return ByteBuffer.allocate(head.length + tail.length).put(head).put(tail).array();
  }

  /** Appends the CRC_A of ISO 14443-3, low byte first. */
  public static byte[] withCrc(byte[] data) {
    int crc = CRC_A_PRESET;
    for (byte each : data) {
      crc ^= each & 0xFF;
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        crc = (crc & 1) == 0 ? crc >> 1 : (crc >> 1) ^ CRC_A_REFLECTED_POLYNOMIAL;
      }
    }
    return join(data, of(crc, crc >> Byte.SIZE));
  }

  public static boolean endsWithCrc(byte[] frame) {
    return frame.length > 2
        && Arrays.equals(frame, withCrc(Arrays.copyOf(frame, frame.length - 2)));
  }
}
