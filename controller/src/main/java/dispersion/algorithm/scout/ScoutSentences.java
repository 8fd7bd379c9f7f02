package dispersion.algorithm.scout;

import dispersion.algorithm.words.Group;
import java.util.Optional;

/** What {@code scout} does on one node, in words. */
final class ScoutSentences {
  private ScoutSentences() {}

  static Optional<String> of(Group all) {
    Group leaving = all.leaving();
    if (all.terminating().exists()) {
      return Optional.of(
          "The robot at {here} terminates, as it has passed on that all have settled.");
    }
    if (all.inRole("tell").exists()) {
      return Optional.of("Word that all have settled is passed on at {here}.");
    }
    if (all.settling().exists()) {
      return Optional.of(
          leaving.exists()
              ? "One robot settles at {here}, and %s on to {there}."
                  .formatted(leaving.clause("searches", "search"))
              : "One robot settles at {here}, as that node was empty.");
    }
    if (all.inRole("lead").exists()) {
      return Optional.of(
          "The robot at {here} has several ports tried at once, to find an empty node.");
    }
    if (all.electing().size() > 1) {
      return Optional.of(
          all.electing().subject("elects", "elect")
              + " one to settle at {here}, by flipping coins.");
    }
    return leaving.exists() || !all.unsettled().exists()
        ? Optional.empty()
        : Optional.of(all.unsettled().subject("asks", "ask") + " whether {here} is taken.");
  }
}
