package dispersion.kit;

import static java.util.Objects.requireNonNull;

import dispersion.BadInputException;
import dispersion.text.Encodings;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text of a kit profile: {@code key = value} lines, and comments from {@code #}. */
public final class Profile {
  /** Version 2 adds keys to version 1, and each of them may be left out. */
  public static final int VERSION = 2;

  private static final int MAX_BYTES = 64 * 1024;
  private static final Pattern SETTING = Pattern.compile("([^=\\s]+)\\s*=\\s*(.*)");

  /** No key or value has one of its own. Word processors curl them. */
  private static final Pattern QUOTE = Pattern.compile("[\"'\u2018\u2019\u201C\u201D\u201E]");

  private record Setting(int line, String value) {}

  private final String source;
  private final Map<String, Setting> settings = new LinkedHashMap<>();

  Profile(String source, String text) {
    this.source = source;
    int line = 0;
    for (String whole : text.replace("\uFEFF", "").lines().toList()) {
      line++;
      String content = QUOTE.matcher(whole.replaceFirst("#.*", "")).replaceAll("").strip();
      Matcher setting = SETTING.matcher(content);
      if (setting.matches()) {
        if (settings.put(setting.group(1), new Setting(line, setting.group(2))) != null) {
          throw wrong(setting.group(1), "is set twice");
        }
      } else if (!content.isEmpty()) {
        throw new BadInputException("%s, line %d: expected 'key = value'.".formatted(source, line));
      }
    }
  }

  /** The text of a built-in profile, or of a file. */
  public static String text(String nameOrFile) {
    try (InputStream in =
        Kit.BUILT_IN.contains(nameOrFile)
            ? Profile.class.getResourceAsStream("/kits/" + nameOrFile + ".conf")
            : new FileInputStream(nameOrFile)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new BadInputException(nameOrFile + " is too large for a kit profile, at over 64 KB.");
      }
      return Encodings.ofSettings(bytes);
    } catch (IOException e) {
      throw new BadInputException(
          "The kit cannot be read: %s. Give a profile file, or one of: %s."
              .formatted(e.getMessage(), String.join(", ", Kit.BUILT_IN)),
          e);
    }
  }

  /**
   * The same text with new values for those keys. Comments stay. A key that it lacks is added at
   * its end, which makes it a profile of the present version.
   */
  public static String with(String text, Map<String, String> values) {
    String changed = text;
    String lineEnd = text.contains("\r\n") ? "\r\n" : "\n";
    for (Map.Entry<String, String> each : values.entrySet()) {
      if (valueOf(each.getKey(), changed).find()) {
        changed =
            valueOf(each.getKey(), changed)
                .replaceFirst("$1" + Matcher.quoteReplacement(each.getValue()));
      } else {
        changed = valueOf("version", changed).replaceFirst("$1" + VERSION);
        changed +=
            (changed.endsWith("\n") ? "" : lineEnd)
                + each.getKey()
                + " = "
                + each.getValue()
                + lineEnd;
      }
    }
    return changed;
  }

  /** Finds a key's line up to the end of its value, with all before the value as group 1. */
  private static Matcher valueOf(String key, String text) {
    return Pattern.compile(
            "(?m)^([^\\w#\\r\\n]*" + Pattern.quote(key) + "[^\\w.=\\r\\n]*=\\h*)[^#\\r\\n]*[^#\\s]")
        .matcher(text);
  }

  boolean has(String key) {
    return settings.containsKey(key);
  }

  String value(String key) {
    Setting setting = settings.get(key);
    if (setting == null) {
      throw new BadInputException("%s: the key '%s' is missing.".formatted(source, key));
    }
    return setting.value();
  }

  List<String> values(String key) {
    return List.of(value(key).split("\\s*,\\s*", -1));
  }

  String choice(String key, String... choices) {
    String value = value(key).toLowerCase(Locale.ROOT);
    if (!List.of(choices).contains(value)) {
      throw wrong(key, "must be " + String.join(" or ", choices));
    }
    return value;
  }

  int integer(String key, int least, int most) {
    return integer(key, value(key), least, most);
  }

  /** One number out of a key's value, in decimal or with 0x. */
  int integer(String key, String text, int least, int most) {
    String digits = text.strip();
    if (digits.matches("\\d{1,6}|0[xX]\\p{XDigit}{1,4}")) {
      int number = digits.matches("\\d+") ? Integer.parseInt(digits) : Integer.decode(digits);
      if (number >= least && number <= most) {
        return number;
      }
    }
    throw wrong(key, "takes whole numbers from %d to %d, not '%s'".formatted(least, most, text));
  }

  double number(String key, double least, double most) {
    String text = value(key);
    String plain = text.replace(',', '.').replace('\u2212', '-');
    double number = plain.matches("[-+]?\\d*\\.?\\d+") ? Double.parseDouble(plain) : Double.NaN;
    if (number >= least && number <= most) {
      return number;
    }
    throw wrong(key, "takes a number from %s to %s, not '%s'".formatted(least, most, text));
  }

  /** For a key that may be left out. */
  double number(String key, double least, double most, double usual) {
    return has(key) ? number(key, least, most) : usual;
  }

  /** Throws for the first key that is not one of these. */
  void allowOnly(Predicate<String> known) {
    for (String key : settings.keySet()) {
      if (!known.test(key)) {
        throw wrong(key, "is not a key of this kit");
      }
    }
  }

  BadInputException wrong(String key, String problem) {
    return new BadInputException(
        "%s, line %d: '%s' %s."
            .formatted(source, requireNonNull(settings.get(key)).line(), key, problem));
  }
}
