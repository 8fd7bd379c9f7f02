package dispersion.watch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.format.Template;
import java.util.Base64;
import java.util.Map;
import java.util.regex.Pattern;

/** Puts a page together as one file that needs nothing else, whether it is served or shared. */
public final class Page {
  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js";
  private static final Pattern IMPORT = Pattern.compile("from \"(\\w+\\.js)\"");

  private Page() {}

  /** The page has an HTML file, a style sheet and a script of that name. */
  public static String html(String name, ObjectNode scene) {
    ObjectNode modules = JsonNodeFactory.instance.objectNode();
    include(name + ".js", modules);
    return Template.fill(
        Template.resource(Page.class, name + ".html"),
        Map.of(
            "nonce", PageServer.newSecret(),
            "style",
                Template.resource(Page.class, "base.css")
                    + Template.resource(Page.class, name + ".css"),
            "d3", address(Template.resource(Page.class, D3)),
            "modules", modules,
            // No "<" is left, so no name can end the element that holds it.
            "scene", scene.toString().replace("<", "\\u003c")));
  }

  /** Adds a module to the import map, with all that it imports. */
  private static void include(String module, ObjectNode modules) {
    if (!modules.has(module)) {
      String source = Template.resource(Page.class, module);
      modules.put(module, address(source + "//# sourceURL=" + module));
      IMPORT.matcher(source).results().forEach(imported -> include(imported.group(1), modules));
    }
  }

  private static String address(String script) {
    return "data:text/javascript;charset=utf-8;base64,"
        + Base64.getEncoder().encodeToString(script.getBytes(UTF_8));
  }
}
