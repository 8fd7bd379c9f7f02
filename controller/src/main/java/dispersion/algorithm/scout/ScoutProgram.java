package dispersion.algorithm.scout;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.algorithm.Election;
import dispersion.algorithm.Inbox;
import dispersion.algorithm.Memory;
import dispersion.algorithm.Program;
import dispersion.algorithm.Senses;
import dispersion.algorithm.Standing;
import dispersion.algorithm.Step;
import dispersion.algorithm.scout.Scout.Arrive;
import dispersion.algorithm.scout.Scout.DoneBelow;
import dispersion.algorithm.scout.Scout.Follow;
import dispersion.algorithm.scout.Scout.Go;
import dispersion.algorithm.scout.Scout.Sibling;
import dispersion.algorithm.scout.Scout.Way;
import dispersion.algorithm.scout.Scout.Word;
import dispersion.algorithm.size.SizeCeiling;

/**
 * One robot of {@code scout}, with one method a role. The group only greets and obeys: wherever it
 * stands, the robot settled there decides where it goes next.
 */
final class ScoutProgram implements Program, SizeCeiling.Known {
  private enum Role {
    /** In the group. */
    EXPLORE,
    /** At home, and listening. */
    SETTLED,
    /** Settled, and leading a probe of its own node's ports. */
    LEAD,
    /** Settled, and fetched to help with a neighbour's probe. */
    GUEST,
    /** Settled, and passing on the wave. */
    TELL
  }

  /** Where an explorer is in its stay at a node. */
  private enum Phase {
    GREET,
    WAIT,
    READ,
    ELECT,
    OBEY
  }

  private static final SizeCeiling EXPLORER_SIZE = new SizeCeiling(2, 13);
  private static final SizeCeiling GUEST_SIZE = new SizeCeiling(5, 8);
  private static final SizeCeiling LARGEST_SIZE = new SizeCeiling(5, 9);

  private final TreeLinks links = new TreeLinks();
  private final Election election = new Election();
  private final ProbeHelper helper = new ProbeHelper();
  private final Probe probe = new Probe(links);
  private final TerminationWave wave = new TerminationWave(links);

  private Role role = Role.EXPLORE;
  private Phase phase = Phase.GREET;
  private Way way = Way.FORWARD;

  /** A guest's way back. */
  private int home = NO_PORT;

  @Override
  public Step step(Inbox heard, Senses senses) {
    return switch (role) {
      case EXPLORE -> explore(heard, senses);
      case SETTLED -> settled(heard, senses);
      case LEAD -> lead(probe.step(heard, senses));
      case GUEST -> guest(heard, senses);
      case TELL -> wave.step(heard, senses);
    };
  }

  private Step explore(Inbox heard, Senses senses) {
    return switch (phase) {
      case GREET ->
          then(Phase.WAIT, Step.goOn().saying(new Arrive(entry(senses), way, links.sibling)));
      case WAIT -> then(Phase.READ, Step.goOn());
      case READ -> heard.isEmpty() ? then(Phase.ELECT, election.start()) : obey(heard, senses);
      case ELECT -> elect(heard, senses);
      case OBEY -> obey(heard, senses);
    };
  }

  private Step elect(Inbox heard, Senses senses) {
    return switch (election.result(heard)) {
      case OPEN -> election.flip(heard, senses);
      case FOLLOWER -> then(Phase.OBEY, Step.listen());
      case LEADER -> {
        settle(Role.SETTLED, senses);
        yield links.send(links.first(senses));
      }
      case ALONE -> {
        settle(Role.TELL, senses);
        yield wave.upward();
      }
    };
  }

  private void settle(Role newRole, Senses senses) {
    role = newRole;
    links.parent = entry(senses);
  }

  private Step obey(Inbox heard, Senses senses) {
    Go go = heard.find(Go.class);
    if (go == null) {
      return then(Phase.OBEY, helper.step(heard, senses));
    }
    helper.dismiss();
    way = go.way();
    links.sibling = go.sibling();
    return then(Phase.GREET, Step.leave(go.port()));
  }

  private Step settled(Inbox heard, Senses senses) {
    Arrive group = heard.find(Arrive.class);
    if (group != null) {
      return receive(group, senses);
    }
    Follow follow = heard.find(Follow.class);
    if (follow != null) {
      role = Role.GUEST;
      return Step.leave(follow.port());
    }
    DoneBelow below = heard.find(DoneBelow.class);
    if (below != null) {
      role = Role.TELL;
      links.child = below.sibling();
      return wave.upward();
    }
    if (heard.has(Word.DONE_ABOVE)) {
      role = Role.TELL;
      return wave.downward().saying(new Sibling(links.sibling));
    }
    return heard.has(Word.ANYONE_HOME) ? Step.listen().saying(Word.HOME) : Step.listen();
  }

  private Step receive(Arrive group, Senses senses) {
    return switch (group.way()) {
      case FORWARD -> Step.listen().saying(new Go(group.entry(), Way.BOUNCE, group.sibling()));
      case BACKTRACK -> links.send(links.after(group.entry(), senses));
      case BOUNCE -> {
        // That port led to no child after all. Where one neighbour is taken, more may be.
        links.child = group.sibling();
        yield lead(probe.begin(links.after(group.entry(), senses), senses));
      }
    };
  }

  /** A probe lasts until the group is sent on. */
  private Step lead(Step step) {
    role = step.broadcast() instanceof Go ? Role.SETTLED : Role.LEAD;
    return step;
  }

  private Step guest(Inbox heard, Senses senses) {
    if (home == NO_PORT) {
      home = entry(senses);
    }
    if (heard.find(Go.class) == null) {
      return helper.step(heard, senses);
    }
    Step back = Step.leave(home);
    helper.dismiss();
    home = NO_PORT;
    role = Role.SETTLED;
    return back;
  }

  private static int entry(Senses senses) {
    return senses.entryPort().orElse(NO_PORT);
  }

  private Step then(Phase next, Step step) {
    phase = next;
    return step;
  }

  @Override
  public void remember(Memory memory) {
    role = memory.choice("role", role);
    if (role != Role.EXPLORE) {
      links.remember(memory);
    }
    switch (role) {
      case EXPLORE -> rememberExplorer(memory);
      case SETTLED -> {}
      case LEAD -> probe.remember(memory);
      case GUEST -> {
        home = memory.port("home", home);
        helper.remember(memory);
      }
      case TELL -> wave.remember(memory);
    }
  }

  private void rememberExplorer(Memory memory) {
    phase = memory.choice("phase", phase);
    way = memory.choice("way", way);
    links.sibling = memory.port("sibling", links.sibling);
    if (phase == Phase.ELECT) {
      election.remember(memory);
    } else if (phase == Phase.OBEY) {
      helper.remember(memory);
    }
  }

  @Override
  public SizeCeiling ceiling() {
    return role == Role.EXPLORE ? EXPLORER_SIZE : role == Role.GUEST ? GUEST_SIZE : LARGEST_SIZE;
  }

  @Override
  public Standing standing() {
    return switch (role) {
      case EXPLORE -> new Standing("explore", 1, false);
      case SETTLED -> new Standing("settled", 1, true);
      case LEAD -> new Standing("lead", 1, true);
      case GUEST -> new Standing("guest", 1, true);
      case TELL -> new Standing("tell", 2, true);
    };
  }
}
