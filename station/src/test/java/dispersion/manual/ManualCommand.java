package dispersion.manual;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A line of the manual that calls {@code dispersion} or {@code dispersion-robot}. */
record ManualCommand(String line) {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```(\\w*)\\n(.*?)^ *```");
  private static final Pattern CODE_IN_TEXT = Pattern.compile("`([^`]+)`");

  /** The program may follow variables and sudo, and may be given with its folder. */
  private static final Pattern CALL =
      Pattern.compile("^(?:\\w+=\\S* +|sudo +)*(?:\\./|bin/)?(dispersion(?:-robot)?) +(.*)");

  private static final Pattern WORD = Pattern.compile("(?:'[^']*'|\"[^\"]*\"|[^\\s'\"])+");
  private static final Pattern END_OF_ARGUMENTS = Pattern.compile("\\d?[#|&;<>].*");

  /** The commands of a page's sh and console blocks, in order. */
  static List<ManualCommand> inBlocks(String page) {
    List<ManualCommand> commands = new ArrayList<>();
    for (MatchResult block : BLOCK.matcher(page).results().toList()) {
      String language = block.group(1);
      for (String line : block.group(2).replace("\\\n", " ").lines().map(String::strip).toList()) {
        // Outside sh blocks, the lines without a prompt are output.
        boolean prompted = line.startsWith("$ ");
        String typed = prompted ? line.substring(2) : line;
        if ((prompted || language.equals("sh")) && CALL.matcher(typed).matches()) {
          // A block with no language may show a refusal, so its commands are never run.
          commands.add(new ManualCommand(language.isEmpty() ? withoutFolder(typed) : typed));
        }
      }
    }
    return commands;
  }

  /** The commands in a page's sentences and tables, which may be incomplete. */
  static List<ManualCommand> inText(String page) {
    return CODE_IN_TEXT
        .matcher(BLOCK.matcher(page).replaceAll(""))
        .results()
        .map(code -> code.group(1).replace('\n', ' '))
        .filter(CALL.asMatchPredicate())
        .map(ManualCommand::new)
        .toList();
  }

  /** The manual writes a command with {@code ./} only if it needs nothing but the checkout. */
  boolean isToBeRun() {
    return line.startsWith("./dispersion");
  }

  boolean servesAPage() {
    List<String> arguments = arguments();
    return !arguments.contains("--help")
        && (arguments.contains("--watch") || arguments.indexOf("design") == 0);
  }

  String program() {
    return call().group(1);
  }

  /** The words that a shell would hand to the program. */
  List<String> arguments() {
    return WORD.matcher(call().group(2))
        .results()
        .map(MatchResult::group)
        .takeWhile(END_OF_ARGUMENTS.asMatchPredicate().negate())
        .map(word -> word.replaceAll("['\"]", ""))
        .toList();
  }

  private MatchResult call() {
    return CALL.matcher(line).results().findFirst().orElseThrow();
  }

  private static String withoutFolder(String line) {
    return line.replaceFirst("^\\./", "");
  }
}
