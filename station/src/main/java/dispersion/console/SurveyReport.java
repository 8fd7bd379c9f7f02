package dispersion.console;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.fleet.Station;
import dispersion.task.Finding;
import dispersion.task.Survey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** What a survey has found. */
public final class SurveyReport {
  private SurveyReport() {}

  public static ObjectNode json(Survey.Result result, Station station, String error) {
    ObjectNode object =
        JsonNodeFactory.instance
            .objectNode()
            .put("ok", error.isEmpty() && result.findings().isEmpty())
            .put("robot", result.robot())
            .put("tags", result.tags())
            .put("edges", result.edges())
            .put("edgesDriven", result.edgesDriven());
    ArrayNode findings = object.putArray("findings");
    for (Finding finding : result.findings()) {
      ObjectNode entry =
          findings
              .addObject()
              .put("kind", finding.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'))
              .put("place", finding.place());
      finding.tags().forEach(entry.putArray("tags")::add);
      entry.put("text", finding.text());
    }
    object.set("unchecked", new ObjectMapper().valueToTree(result.unchecked()));
    object.put("endsIn", result.endsIn());
    station.bench().ifPresent(bench -> object.put("floorSeconds", bench.floorTime().toSeconds()));
    return error.isEmpty() ? object : object.put("error", error);
  }

  public static String summary(Survey.Result result, boolean isComplete) {
    int faults = result.findings().size();
    StringJoiner lines = new StringJoiner("\n");
    lines.add(
        "Robot '%s' has checked %d of %d tags and %d of %d edges%s, and found %s."
            .formatted(
                result.robot(),
                result.tags() - result.unchecked().size(),
                result.tags(),
                result.edgesDriven(),
                result.edges(),
                isComplete ? "" : " so far",
                faults == 0 ? "nothing wrong" : faults == 1 ? "1 fault" : faults + " faults"));
    for (Finding finding : result.findings()) {
      lines.add(
          "  %s (%s): %s".formatted(finding.place(), numbered(finding.tags()), finding.text()));
    }
    result.unchecked().stream()
        .collect(
            Collectors.groupingBy(
                Survey.Unchecked::reason,
                LinkedHashMap::new,
                Collectors.mapping(Survey.Unchecked::tag, Collectors.toList())))
        .forEach(
            (reason, tags) -> lines.add("Not checked (%s): %s.".formatted(reason, numbered(tags))));
    if (!result.endsIn().isEmpty()) {
      lines.add("The robot is in " + result.endsIn() + ".");
    }
    return lines.toString();
  }

  private static String numbered(List<Integer> tags) {
    return (tags.size() == 1 ? "tag " : "tags ")
        + tags.stream().map(String::valueOf).collect(Collectors.joining(", "));
  }
}
