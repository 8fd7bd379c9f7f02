package dispersion.watch;

import dispersion.algorithm.Algorithm;
import dispersion.algorithm.Decision;
import dispersion.algorithm.Narrator;
import dispersion.algorithm.words.Group;
import dispersion.clock.Seat;
import dispersion.link.Vocabulary;
import dispersion.link.Wire;
import dispersion.proto.Turn;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Says in one sentence what is happening, on the node where most is. */
final class Narration {
  private static final int LONGEST_SENTENCE = 300;
  private static final int MOST_DESTINATIONS = 3;
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{t?here}");

  private final Algorithm algorithm;
  private final Track track;
  private final Vocabulary vocabulary;

  Narration(Scenario scenario) {
    algorithm = scenario.algorithm();
    track = scenario.track();
    vocabulary = new Vocabulary(algorithm);
  }

  static List<String> stages(Narrator narrator) {
    return safely(() -> Optional.of(List.copyOf(narrator.stages()))).orElse(List.of());
  }

  /**
   * Of the latest round in which these robots have taken steps; empty if there is nothing to tell
   * yet.
   */
  String sentence(Collection<Seat.View> robots) {
    long round = robots.stream().mapToLong(robot -> robot.last().getRound()).max().orElse(0);
    return robots.stream()
        .filter(robot -> round > 0 && robot.last().getRound() == round)
        .collect(Collectors.groupingBy(Seat.View::turnNode, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(Narration::isBetweenSubrounds)
        .max(
            Comparator.<List<Seat.View>, Boolean>comparing(
                    here -> here.stream().anyMatch(Narration::hasJustSettled))
                .thenComparing(List::size))
        .map(this::explain)
        .orElse("");
  }

  /** Half of a subround would tell a false story, such as an election with losers and no winner. */
  private static boolean isBetweenSubrounds(List<Seat.View> here) {
    int latest = here.stream().mapToInt(robot -> robot.last().getSubround()).max().orElse(0);
    return here.stream()
        .map(Seat.View::last)
        .noneMatch(
            turn -> turn.getDecision() == Turn.Decision.GO_ON && turn.getSubround() < latest);
  }

  private static boolean hasJustSettled(Seat.View robot) {
    return robot.settledRound() == robot.last().getRound();
  }

  private String explain(List<Seat.View> here) {
    int node = here.get(0).turnNode();
    List<Narrator.Robot> robots = here.stream().map(this::robot).toList();
    Optional<String> own =
        algorithm instanceof Narrator narrator
            ? safely(() -> narrator.explain(robots).filter(text -> !text.isBlank()))
            : Optional.empty();
    String sentence = own.orElseGet(() -> general(new Group(robots)));
    return PLACEHOLDER
        .matcher(sentence.substring(0, Math.min(sentence.length(), LONGEST_SENTENCE)))
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    found.group().equals("{here}")
                        ? track.name(node)
                        : destinations(node, robots)));
  }

  private Narrator.Robot robot(Seat.View robot) {
    Turn last = robot.last();
    return new Narrator.Robot(
        robot.standing(),
        hasJustSettled(robot),
        Wire.state(last).variables(algorithm),
        Wire.step(last, vocabulary));
  }

  private static String general(Group all) {
    if (all.settling().exists()) {
      return all.settling().subject("settles", "settle") + " at {here}.";
    }
    if (all.leaving().exists()) {
      return all.leaving().subject("leaves", "leave") + " {here} for {there}.";
    }
    return all.terminating().exists()
        ? all.terminating().subject("terminates", "terminate") + " at {here}."
        : all.subject("takes its turn", "talk") + " at {here}.";
  }

  private String destinations(int node, List<Narrator.Robot> robots) {
    List<String> names =
        robots.stream()
            .filter(robot -> robot.step().decision() == Decision.LEAVE)
            .map(robot -> track.name(track.neighbour(node, robot.step().port())))
            .distinct()
            .toList();
    if (names.size() > MOST_DESTINATIONS) {
      return names.size() + " other nodes";
    }
    int last = names.size() - 1;
    return last < 1
        ? names.stream().findFirst().orElse("the next node")
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }

  /** A user's narrator that fails must not take the page's emergency stop with it. */
  private static <T> Optional<T> safely(Supplier<Optional<T>> narrator) {
    try {
      return narrator.get().map(words -> words);
    } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError e) {
      return Optional.empty();
    }
  }
}
