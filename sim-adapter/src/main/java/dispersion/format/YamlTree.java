package dispersion.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dispersion.BadInputException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * Turns YAML into a tree of JSON's, in which each scalar is text. It builds no object that the file
 * names.
 */
final class YamlTree {
  static final int MAX_CHARS = 8 << 20;

  /** Counted with each alias written out, as a few lines of aliases can stand for billions. */
  private static final int MAX_VALUES = 2_000_000;

  private int values;

  private YamlTree() {}

  static JsonNode read(String text) {
    if (text.length() > MAX_CHARS) {
      throw new BadInputException("A YAML file has at most %d MB.".formatted(MAX_CHARS >> 20));
    }
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(MAX_CHARS);
    options.setNestingDepthLimit(Tracks.MAX_DEPTH);
    options.setMaxAliasesForCollections(MAX_VALUES);
    options.setTagInspector(tag -> true);
    try {
      Node root =
          new Yaml(new SafeConstructor(options))
              .compose(new StringReader(text.replace('\u00A0', ' ')));
      return root == null ? JsonNodeFactory.instance.objectNode() : new YamlTree().convert(root, 0);
    } catch (MarkedYAMLException e) {
      throw new SyntaxException(
          e.getProblemMark() == null ? 1 : e.getProblemMark().getLine() + 1,
          "expected valid YAML: %s.".formatted(e.getProblem()));
    } catch (YAMLException e) {
      String problem = String.valueOf(e.getMessage());
      throw problem.contains("Nesting")
          ? SyntaxException.tooDeep(1)
          : new SyntaxException(1, "expected valid YAML: %s.".formatted(problem));
    }
  }

  private JsonNode convert(Node node, int depth) {
    int line = node.getStartMark().getLine() + 1;
    if (depth > Tracks.MAX_DEPTH) {
      throw SyntaxException.tooDeep(line);
    }
    if (++values > MAX_VALUES) {
      throw new SyntaxException(
          line,
          String.format(
              Locale.ROOT,
              "with its aliases written out, this YAML has more than %,d values.",
              MAX_VALUES));
    }
    if (node instanceof SequenceNode sequence) {
      ArrayNode list = JsonNodeFactory.instance.arrayNode();
      sequence.getValue().forEach(item -> list.add(convert(item, depth + 1)));
      return list;
    }
    if (node instanceof MappingNode mapping) {
      return convert(mapping, depth);
    }
    return node instanceof ScalarNode scalar && !scalar.getTag().equals(Tag.NULL)
        ? TextNode.valueOf(scalar.getValue())
        : NullNode.instance;
  }

  private ObjectNode convert(MappingNode mapping, int depth) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    List<JsonNode> merged = new ArrayList<>();
    for (NodeTuple entry : mapping.getValue()) {
      String key = Text.name(convert(entry.getKeyNode(), depth + 1).asText());
      JsonNode value = convert(entry.getValueNode(), depth + 1);
      if (entry.getKeyNode().getTag().equals(Tag.MERGE)) {
        (value.isArray() ? value : List.of(value)).forEach(merged::add);
      } else if (object.replace(key, value) != null) {
        throw SyntaxException.expected(
            entry.getKeyNode().getStartMark().getLine() + 1,
            "a new key in this YAML",
            SyntaxException.quote(key) + " again");
      }
    }
    merged.forEach(
        other ->
            other
                .properties()
                .forEach(field -> object.putIfAbsent(field.getKey(), field.getValue())));
    return object;
  }
}
