package dispersion.algorithm.dfs;

import dispersion.algorithm.words.Group;

/** What {@code dfs} does on one node, in words. */
final class DfsSentences {
  private DfsSentences() {}

  static String of(Group all) {
    if (all.inRole("return").exists()) {
      return all.leaving().exists()
          ? "The last robot goes from {here} to {there}, to mark the way back to the root."
          : "The last robot asks the robot at {here} for the way back to the root.";
    }
    if (all.inRole("done").exists()) {
      return all.leaving().exists()
          ? "The last robot has told all others, and goes to {there}, which is left for it."
          : "The last robot terminates at {here}, as every other robot has a node.";
    }
    if (all.inRole("acknowledge").exists()) {
      return all.terminating().exists()
          ? "The last robot tells the robot at {here} to terminate, as nobody will need it again."
          : "The last robot walks the search again from {here}, to tell all that it is over.";
    }
    return search(all);
  }

  private static String search(Group all) {
    Group leaving = all.leaving();
    if (all.settling().exists()) {
      return "One robot has won the election and settles at {here}, and %s on to {there}."
          .formatted(leaving.clause("searches", "search"));
    }
    if (leaving.exists()) {
      return leaving.subject("finds", "find") + " {here} taken, so the search goes on at {there}.";
    }
    return all.electing().size() > 1
        ? all.electing().subject("elects", "elect") + " one to settle at {here}, by flipping coins."
        : all.unsettled().subject("asks", "ask") + " whether a robot has settled at {here}.";
  }
}
