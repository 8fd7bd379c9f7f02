package dispersion.algorithm.words;

import dispersion.algorithm.Decision;
import dispersion.algorithm.Narrator.Robot;
import java.util.List;
import java.util.function.Predicate;

/** Some of the robots on one node, as the subject of a sentence. */
public record Group(List<Robot> robots) {
  private static final List<String> NUMBERS =
      List.of("No", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine", "Ten");

  public Group that(Predicate<Robot> condition) {
    return new Group(robots.stream().filter(condition).toList());
  }

  public Group inRole(String role) {
    return that(robot -> robot.standing().role().equals(role));
  }

  public Group leaving() {
    return that(robot -> robot.step().decision() == Decision.LEAVE);
  }

  public Group terminating() {
    return that(robot -> robot.step().decision() == Decision.TERMINATE);
  }

  public Group settling() {
    return that(Robot::justSettled);
  }

  public Group unsettled() {
    return that(robot -> !robot.standing().settled());
  }

  /** Those in an election that is still open. */
  public Group electing() {
    return that(
        robot ->
            robot.variables().containsKey("ballot") && robot.step().decision() == Decision.GO_ON);
  }

  public int size() {
    return robots.size();
  }

  public boolean exists() {
    return !robots.isEmpty();
  }

  /** Begins a sentence, as "Four robots elect" or "One robot elects". */
  public String subject(String singularVerb, String pluralVerb) {
    String number = size() < NUMBERS.size() ? NUMBERS.get(size()) : Integer.toString(size());
    return size() == 1 ? number + " robot " + singularVerb : number + " robots " + pluralVerb;
  }

  /** The same in the middle of a sentence. */
  public String clause(String singularVerb, String pluralVerb) {
    String subject = subject(singularVerb, pluralVerb);
    return Character.toLowerCase(subject.charAt(0)) + subject.substring(1);
  }
}
