package dispersion.algorithm;

/**
 * Something that a robot broadcasts: an enum constant, or a public record whose components are
 * {@code int}, {@code boolean} or enums. Equal messages from different robots cannot be told apart.
 */
public interface Message {}
