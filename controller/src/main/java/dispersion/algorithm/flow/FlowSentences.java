package dispersion.algorithm.flow;

import dispersion.algorithm.words.Group;

/** What {@code flow} does on one node, in words. */
final class FlowSentences {
  private FlowSentences() {}

  static String of(Group all) {
    Group travellers = all.unsettled();
    Group leaving = all.leaving();
    if (all.settling().exists()) {
      return leaving.exists()
          ? "One robot settles at {here}, and sends %s on to {there}."
              .formatted(leaving.size() == 1 ? "another" : "others")
          : "One robot settles at {here}, as that node was empty.";
    }
    if (leaving.exists()) {
      return leaving.subject("goes", "go") + " from {here} to {there}, in search of an empty node.";
    }
    if (travellers.size() < all.size()) {
      return travellers.subject("waits", "wait") + " for the robot at {here} to name a port.";
    }
    return all.electing().size() > 1
        ? all.electing().subject("elects", "elect") + " one to settle at {here}."
        : travellers.subject("asks", "ask") + " whether a robot has settled at {here}.";
  }
}
