package dispersion.algorithm.walk;

import dispersion.algorithm.words.Group;

/** What {@code walk} does on one node, in words. */
final class WalkSentences {
  private WalkSentences() {}

  static String of(Group all) {
    Group leaving = all.leaving();
    if (all.settling().exists()) {
      return leaving.exists()
          ? "One robot settles at {here}, and %s on at random."
              .formatted(leaving.clause("walks", "walk"))
          : "One robot settles at {here}, as that node was empty.";
    }
    if (leaving.exists()) {
      return leaving.subject("finds", "find") + " {here} taken, and chance leads on to {there}.";
    }
    return all.electing().size() > 1
        ? all.electing().subject("elects", "elect") + " one to settle at {here}, by flipping coins."
        : all.unsettled().subject("asks", "ask") + " whether a robot has settled at {here}.";
  }
}
