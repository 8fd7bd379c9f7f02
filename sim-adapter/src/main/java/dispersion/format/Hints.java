package dispersion.format;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user says of a file, where the file leaves it open. Null and empty leave it to the reader.
 *
 * @param delimiter a space stands for any run of blanks
 * @param columns the two columns that name an edge's ends, by header or by number from 1
 */
public record Hints(
    @Nullable Format format,
    @Nullable Charset encoding,
    @Nullable Character delimiter,
    @Nullable Boolean header,
    @Nullable Boolean comments,
    List<String> columns) {
  public static final Hints NONE = new Hints(null, null, null, null, null, List.of());

  Hints withoutHeader() {
    return new Hints(format, encoding, delimiter, false, comments, columns);
  }

  Hints withDelimiter(char other) {
    return new Hints(format, encoding, other, header, comments, columns);
  }
}
