package dispersion.link;

import com.google.protobuf.ByteString;
import dispersion.BadInputException;
import dispersion.algorithm.Algorithm;
import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Message;
import dispersion.proto.Broadcast;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;

/**
 * Encodes an algorithm's messages as {@link Broadcast}s, by reflection on its enums and records.
 */
public final class Vocabulary {
  private static final int MAX_COMPONENTS = 16;

  private final String algorithm;
  private final List<Class<? extends Message>> kinds;

  public Vocabulary(Algorithm algorithm) {
    this.algorithm = algorithm.name();
    kinds = List.copyOf(algorithm.messages());
    for (Class<?> kind : kinds) {
      if (!kind.isEnum() && !isPlainRecord(kind)) {
        throw new BadInputException(
            "The message type %s must be an enum, or a public record of up to %d int, boolean and enum components."
                .formatted(kind.getName(), MAX_COMPONENTS));
      }
    }
  }

  private static boolean isPlainRecord(Class<?> kind) {
    return kind.isRecord()
        && Modifier.isPublic(kind.getModifiers())
        && kind.getRecordComponents().length <= MAX_COMPONENTS
        && Arrays.stream(kind.getRecordComponents())
            .map(RecordComponent::getType)
            .allMatch(type -> type == int.class || type == boolean.class || type.isEnum());
  }

  public ByteString encode(Message message) {
    Class<?> kind = message instanceof Enum<?> word ? word.getDeclaringClass() : message.getClass();
    if (!kinds.contains(kind)) {
      throw new AlgorithmException(
          "The algorithm '%s' broadcast a %s, which its messages() does not list."
              .formatted(algorithm, kind.getSimpleName()));
    }
    Broadcast.Builder broadcast = Broadcast.newBuilder().setKind(kinds.indexOf(kind));
    if (kind.isEnum()) {
      return broadcast.addFields(number(message)).build().toByteString();
    }
    try {
      for (RecordComponent component : kind.getRecordComponents()) {
        broadcast.addFields(number(component.getAccessor().invoke(message)));
      }
    } catch (ReflectiveOperationException e) {
      throw new AlgorithmException("The message " + message + " cannot be read: " + e);
    }
    return broadcast.build().toByteString();
  }

  /** Throws {@link AlgorithmException} for bytes that are no message of this algorithm. */
  public Message decode(ByteString bytes) {
    Broadcast broadcast = Wire.parse(Broadcast.parser(), bytes.toByteArray());
    if (broadcast == null || broadcast.getKind() < 0 || broadcast.getKind() >= kinds.size()) {
      throw foreign();
    }
    Class<? extends Message> kind = kinds.get(broadcast.getKind());
    Class<?>[] types =
        kind.isEnum()
            ? new Class<?>[] {kind}
            : Arrays.stream(kind.getRecordComponents())
                .map(RecordComponent::getType)
                .toArray(Class<?>[]::new);
    if (broadcast.getFieldsCount() != types.length) {
      throw foreign();
    }
    Object[] values = new Object[types.length];
    Arrays.setAll(values, i -> value(types[i], broadcast.getFields(i)));
    try {
      return kind.isEnum() ? kind.cast(values[0]) : kind.getConstructor(types).newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw foreign();
    }
  }

  @SuppressWarnings("EnumOrdinal") // The ordinal is the encoding.
  private static int number(Object value) {
    if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    return value instanceof Enum<?> word ? word.ordinal() : (Integer) value;
  }

  private Object value(Class<?> type, int number) {
    if (type == int.class) {
      return number;
    }
    Object[] choices = type == boolean.class ? new Object[] {false, true} : type.getEnumConstants();
    if (number < 0 || number >= choices.length) {
      throw foreign();
    }
    return choices[number];
  }

  private AlgorithmException foreign() {
    return new AlgorithmException(
        "A broadcast is no message of the algorithm '%s'.".formatted(algorithm));
  }
}
