package dispersion.marker;

import dispersion.BadInputException;
import dispersion.device.Bytes;
import dispersion.device.Ntag213;
import dispersion.proto.Place;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * What one tag holds. A junction's <em>lines</em> are its ports and its siding, numbered
 * counter-clockwise.
 *
 * @param number the port or the bay; on the siding's marker, how many bays there are
 * @param sidingLine the siding's place among the lines: it comes just before that port
 * @param gap for a robot that comes in past this marker; it means nothing in a bay
 */
public record Marker(int token, Kind kind, int number, int degree, int sidingLine, Gap gap) {
  public static final int VERSION = 1;
  public static final int MAX_BAYS = 200;

  private static final byte MAGIC = 'D';

  /** Where a tag lies. */
  public enum Kind {
    PORT,
    SIDING,
    BAY
  }

  /**
   * Where to start counting lines. A line may lie straight ahead, so the robot first turns to face
   * a wide gap, in which a few degrees of error change nothing.
   *
   * @param degrees counter-clockwise from straight ahead; even, to fit a byte
   * @param nextLine the first line counter-clockwise from there
   */
  public record Gap(int degrees, int nextLine) {}

  public int lines() {
    return degree + 1;
  }

  public int lineOfPort(int port) {
    return port < sidingLine ? port : port + 1;
  }

  public boolean is(int token, Kind kind, int number) {
    return this.token == token
        && this.kind == kind
        && (kind == Kind.SIDING || this.number == number);
  }

  /** The place of a robot that stands on this marker. */
  public Place place() {
    Place.Builder place = Place.newBuilder().setNode(token);
    return switch (kind) {
      case PORT -> place.setEntryPort(number).build();
      case BAY -> place.setBay(number).build();
      case SIDING -> place.build();
    };
  }

  /** The tag's 16 bytes, in hexadecimal. */
  @SuppressWarnings("EnumOrdinal") // The ordinal is the encoding.
  public String encode() {
    byte[] head = ByteBuffer.allocate(6).put(MAGIC).put((byte) VERSION).putInt(token).array();
    byte[] rest =
        Bytes.of(
            kind.ordinal(), number, degree, sidingLine, gap.degrees() / 2, gap.nextLine(), 0, 0);
    return HexFormat.of().formatHex(Bytes.withCrc(Bytes.join(head, rest)));
  }

  /** Throws {@link BadInputException} for a tag that holds no marker of this version. */
  public static Marker decode(String content) {
    byte[] bytes = HexFormat.of().parseHex(content);
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length != Ntag213.CONTENT_BYTES || in.get() != MAGIC) {
      throw new BadInputException(
          "The tag holds no marker. Write it with 'dispersion-robot write-tags'.");
    }
    int version = in.get() & 0xFF;
    if (version != VERSION) {
      throw new BadInputException(
          "The tag's marker has version %d, and this release reads %d."
              .formatted(version, VERSION));
    }
    int token = in.getInt();
    int kind = in.get() & 0xFF;
    int number = in.get() & 0xFF;
    int degree = in.get() & 0xFF;
    int sidingLine = in.get() & 0xFF;
    Gap gap = new Gap(2 * in.get(), in.get() & 0xFF);
    if (!Bytes.endsWithCrc(bytes)
        || kind >= Kind.values().length
        || sidingLine > degree
        || gap.nextLine() > degree) {
      throw new BadInputException("The tag's marker is damaged. Write it again.");
    }
    return new Marker(token, Kind.values()[kind], number, degree, sidingLine, gap);
  }

  @Override
  public String toString() {
    String where =
        switch (kind) {
          case PORT -> "port " + number;
          case SIDING -> "the siding";
          case BAY -> "bay " + number;
        };
    return "%s of junction %08x".formatted(where, token);
  }
}
