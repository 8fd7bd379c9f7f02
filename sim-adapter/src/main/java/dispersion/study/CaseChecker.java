package dispersion.study;

import dispersion.RunFailedException;
import dispersion.sim.CoinScript;
import dispersion.sim.Engine;
import dispersion.sim.Outcome;
import dispersion.sim.RoundLimit;
import dispersion.sim.Scenario;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Tries one scenario of a {@link Check}. Each method returns the failure that it finds, or null.
 */
record CaseChecker(Scenario scenario, RoundLimit limit, LongAdder runs) {
  /** With the seed's coins, and again with controllers that are rebuilt after every subround. */
  Check.@Nullable Failure withRebuilding() {
    Check.Failure failure = once();
    return failure != null || survivesRebuilding()
        ? failure
        : new Check.Failure(
            scenario,
            "",
            "The run changes when controllers are rebuilt from their state, so remember() leaves"
                + " out a variable.");
  }

  Check.@Nullable Failure once() {
    return with(new CoinScript(List.of()));
  }

  /** Counts through the first coins in binary, and skips those that a run does not come to flip. */
  Check.@Nullable Failure withEveryOutcomeOf(int depth) {
    List<Boolean> heads = new ArrayList<>(Collections.nCopies(depth, false));
    while (true) {
      CoinScript script = new CoinScript(heads);
      Check.Failure failure = with(script);
      int lastTails = heads.subList(0, script.used()).lastIndexOf(false);
      if (failure != null || lastTails < 0) {
        return failure;
      }
      heads.set(lastTails, true);
      Collections.fill(heads.subList(lastTails + 1, depth), false);
    }
  }

  private Check.@Nullable Failure with(CoinScript script) {
    runs.increment();
    String flaw;
    try {
      flaw = flaw(scenario, limit.play(script.engine(scenario)));
    } catch (RunFailedException e) {
      flaw = String.valueOf(e.getMessage());
    }
    return flaw.isEmpty() ? null : new Check.Failure(scenario, script.usedLetters(), flaw);
  }

  /** How a run that has ended falls short of its algorithm's promise; empty if it does not. */
  static String flaw(Scenario scenario, Outcome outcome) {
    if (!outcome.dispersed()) {
      return "Two robots end on one node.";
    }
    return scenario.algorithm().terminates() && !outcome.terminated()
        ? "A robot never terminates."
        : "";
  }

  private boolean survivesRebuilding() {
    try {
      return limit
          .play(new Engine(scenario).rebuildingControllers())
          .equals(limit.play(new Engine(scenario)));
    } catch (RunFailedException forgetful) {
      return false;
    }
  }
}
