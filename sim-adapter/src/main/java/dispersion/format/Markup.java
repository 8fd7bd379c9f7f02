package dispersion.format;

/** Makes users' text safe to stand in HTML and SVG. */
public final class Markup {
  private Markup() {}

  /** For an element's content, or an attribute in double quotes. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
