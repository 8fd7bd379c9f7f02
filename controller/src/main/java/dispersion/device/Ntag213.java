package dispersion.device;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Function;

/**
 * Reads and writes the first 16 user bytes of an NTAG213. Each attempt powers the tag up afresh, so
 * the state in which the last one left it does not matter.
 */
public final class Ntag213 {
  public static final int CONTENT_BYTES = 16;

  private static final int WUPA = 0x52;
  private static final int SHORT_FRAME_BITS = 7;
  private static final int[] CASCADE_LEVELS = {0x93, 0x95};
  private static final int ANTICOLLISION = 0x20;
  private static final int SELECT = 0x70;
  private static final int READ = 0x30;
  private static final int WRITE = 0xA2;
  private static final int ACK = 0x0A;

  private static final int FIRST_USER_PAGE = 4;
  private static final int PAGE_BYTES = 4;

  /** Four bytes of the serial number, and their exclusive or. */
  private static final int UID_PART_BYTES = 5;

  /** A tag's serial number and content, in hexadecimal. */
  public record Reading(String uid, String content) {}

  private final Mfrc522 reader;

  public Ntag213(Mfrc522 reader) {
    this.reader = reader;
  }

  /** One attempt. */
  public Optional<Reading> read() {
    return withTag(this::readSelected);
  }

  /** The first of up to that many attempts to succeed. */
  public Optional<Reading> read(int attempts) {
    Optional<Reading> reading = Optional.empty();
    for (int attempt = 0; attempt < attempts && reading.isEmpty(); attempt++) {
      reading = read();
    }
    return reading;
  }

  /** One attempt to write the tag with that serial number. Returns whether it reads back right. */
  public boolean write(String uid, String content) {
    byte[] bytes = HexFormat.of().parseHex(content);
    return withTag(
            found -> found.equals(uid) && writePages(bytes) ? readSelected(uid) : Optional.empty())
        .equals(Optional.of(new Reading(uid, content)));
  }

  private Optional<Reading> withTag(Function<String, Optional<Reading>> session) {
    reader.field(true);
    try {
      return select().flatMap(session);
    } finally {
      reader.field(false);
    }
  }

  private Optional<String> select() {
    if (reader.transceive(Bytes.of(WUPA), SHORT_FRAME_BITS).length != 2) {
      return Optional.empty();
    }
    StringBuilder uid = new StringBuilder();
    for (int level : CASCADE_LEVELS) {
      byte[] part = reader.transceive(Bytes.of(level, ANTICOLLISION));
      if (part.length != UID_PART_BYTES
          || (part[0] ^ part[1] ^ part[2] ^ part[3]) != part[4]
          || !Bytes.endsWithCrc(send(Bytes.join(Bytes.of(level, SELECT), part)))) {
        return Optional.empty();
      }
      // The first level begins with a byte that only says that a second follows.
      uid.append(HexFormat.of().formatHex(part, uid.isEmpty() ? 1 : 0, UID_PART_BYTES - 1));
    }
    return Optional.of(uid.toString());
  }

  private Optional<Reading> readSelected(String uid) {
    byte[] reply = send(Bytes.of(READ, FIRST_USER_PAGE));
    return reply.length == CONTENT_BYTES + 2 && Bytes.endsWithCrc(reply)
        ? Optional.of(new Reading(uid, HexFormat.of().formatHex(reply, 0, CONTENT_BYTES)))
        : Optional.empty();
  }

  private boolean writePages(byte[] content) {
    for (int at = 0; at < CONTENT_BYTES; at += PAGE_BYTES) {
      byte[] page = Arrays.copyOfRange(content, at, at + PAGE_BYTES);
      byte[] reply = send(Bytes.join(Bytes.of(WRITE, FIRST_USER_PAGE + at / PAGE_BYTES), page));
      if (reply.length != 1 || (reply[0] & 0x0F) != ACK) {
        return false;
      }
    }
    return true;
  }

  private byte[] send(byte[] frame) {
    return reader.transceive(Bytes.withCrc(frame));
  }
}
