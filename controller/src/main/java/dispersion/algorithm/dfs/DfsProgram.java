package dispersion.algorithm.dfs;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Election;
import dispersion.algorithm.Inbox;
import dispersion.algorithm.Memory;
import dispersion.algorithm.Program;
import dispersion.algorithm.Senses;
import dispersion.algorithm.Standing;
import dispersion.algorithm.Step;
import dispersion.algorithm.dfs.Dfs.Ask;
import dispersion.algorithm.dfs.Dfs.Instruct;
import dispersion.algorithm.dfs.Dfs.SetChild;
import dispersion.algorithm.dfs.Dfs.Settled;
import org.jspecify.annotations.Nullable;

/**
 * The paper's Dispersion() procedure: its roles and variables, and one method a role.
 *
 * <p>In stage 1 the group walks a depth-first search and leaves a robot on each new node. In stage
 * 2 the last robot returns to the root, marking the rootpath. In stage 3 it walks the same search
 * again and tells each robot to terminate as it leaves it for the last time.
 */
final class DfsProgram implements Program {
  private enum Role {
    EXPLORE,
    SETTLED,
    RETURN,
    ACKNOWLEDGE,
    DONE
  }

  private enum Direction {
    FORWARD,
    BACKWARD
  }

  /** Where a travelling robot is in its round. The reply to a query takes two subrounds to come. */
  private enum Phase {
    QUERY,
    WAIT,
    READ,
    ELECT
  }

  private static final Step QUERY = Step.goOn().saying(Ask.QUERY);

  private Role role = Role.EXPLORE;
  private Direction direction = Direction.FORWARD;
  private int parent = NO_PORT;
  private int child = NO_PORT;
  private boolean visited;

  /** The paper's "entered ← ∅". The hardware goes on reporting the port until the next move. */
  private boolean enteredForgotten;

  private Phase phase = Phase.QUERY;
  private final Election election = new Election();

  @Override
  public Step step(Inbox heard, Senses senses) {
    if (role == Role.SETTLED) {
      return settled(heard);
    }
    if (role == Role.DONE) {
      return Step.terminate();
    }
    return switch (phase) {
      case QUERY -> next(Phase.WAIT, QUERY);
      case WAIT -> next(Phase.READ, Step.goOn());
      // Correction: explorers hear each other too, so "received nothing" means "no settled robot
      // replied".
      case READ -> read(heard.find(Settled.class), senses);
      case ELECT -> elect(heard, senses);
    };
  }

  private Step read(@Nullable Settled reply, Senses senses) {
    if (role == Role.EXPLORE) {
      return reply == null ? next(Phase.ELECT, election.start()) : explore(reply, senses);
    }
    if (role == Role.ACKNOWLEDGE) {
      return acknowledge(reply, senses);
    }
    if (reply == null) {
      throw new AlgorithmException("No settled robot replied on the way back to the root.");
    }
    return returnToRoot(reply, senses);
  }

  private Step settled(Inbox heard) {
    if (heard.has(Ask.QUERY)) {
      return Step.listen().saying(new Settled(parent, child, visited));
    }
    SetChild setChild = heard.find(SetChild.class);
    if (setChild != null) {
      child = setChild.child();
    }
    // Correction: both instructions take effect, where the paper's "else if" takes one.
    Instruct instruct = heard.find(Instruct.class);
    if (instruct != null) {
      visited |= instruct.setVisited();
      if (instruct.terminate()) {
        return Step.terminate();
      }
    }
    return Step.listen();
  }

  /** An explorer on an empty node. */
  private Step elect(Inbox heard, Senses senses) {
    return switch (election.result(heard)) {
      case OPEN -> election.flip(heard, senses);
      case LEADER -> {
        role = Role.SETTLED;
        parent = entered(senses);
        yield next(Phase.QUERY, Step.listen());
      }
      case FOLLOWER -> leaveNewNode(senses);
      case ALONE -> {
        // Correction: a fleet of one has nowhere to return to and nobody to tell.
        if (entered(senses) == NO_PORT) {
          role = Role.DONE;
          yield next(Phase.QUERY, Step.terminate());
        }
        role = Role.RETURN;
        yield leave(entered(senses));
      }
    };
  }

  /** An explorer on an occupied node. */
  private Step explore(Settled reply, Senses senses) {
    if (direction == Direction.FORWARD) {
      return bounce(senses);
    }
    // Correction: back at the root by its last port, the group has seen every node.
    if (reply.parent() == NO_PORT && nextPort(senses) == 0) {
      throw AlgorithmException.trackIsFull();
    }
    return leaveKnownNode(reply, senses);
  }

  private Step returnToRoot(Settled reply, Senses senses) {
    SetChild setChild = new SetChild(entered(senses));
    if (reply.parent() != NO_PORT) {
      return leave(reply.parent()).saying(setChild);
    }
    role = Role.ACKNOWLEDGE;
    direction = Direction.FORWARD;
    enteredForgotten = true;
    return next(Phase.QUERY, Step.stay().saying(setChild));
  }

  private Step acknowledge(@Nullable Settled reply, Senses senses) {
    if (reply == null) {
      // Silence behind us is the last node's parent: the next move ends on the last node.
      if (direction == Direction.BACKWARD) {
        role = Role.DONE;
      }
      return bounce(senses);
    }
    if (reply.visited() && direction == Direction.FORWARD) {
      return bounce(senses);
    }
    Step step = reply.visited() ? leaveKnownNode(reply, senses) : leaveNewNode(senses);
    // Correction: this holds for port 0 of the root too, which the paper's "entered = ∅" branch
    // skips.
    boolean lastVisit = step.port() == reply.parent() || step.port() == reply.child();
    boolean firstVisit = !reply.visited();
    return firstVisit || lastVisit ? step.saying(new Instruct(firstVisit, lastVisit)) : step;
  }

  // The three moves of the search. Stages 1 and 3 share them, which is why one retraces the other.

  private Step leaveNewNode(Senses senses) {
    if (senses.degree() == 0) {
      throw AlgorithmException.trackIsFull();
    }
    int port = nextPort(senses);
    if (port == entered(senses)) {
      direction = Direction.BACKWARD;
    }
    return leave(port);
  }

  private Step leaveKnownNode(Settled reply, Senses senses) {
    int port = nextPort(senses);
    direction = port == reply.parent() ? Direction.BACKWARD : Direction.FORWARD;
    return leave(port);
  }

  private Step bounce(Senses senses) {
    direction = Direction.BACKWARD;
    return leave(entered(senses));
  }

  private int entered(Senses senses) {
    return enteredForgotten ? NO_PORT : senses.entryPort().orElse(NO_PORT);
  }

  /** (entered + 1) mod δ, which is port 0 when entered is ∅. */
  private int nextPort(Senses senses) {
    return (entered(senses) + 1) % senses.degree();
  }

  private Step leave(int port) {
    enteredForgotten = false;
    return next(Phase.QUERY, Step.leave(port));
  }

  private Step next(Phase nextPhase, Step step) {
    phase = nextPhase;
    return step;
  }

  @Override
  public void remember(Memory memory) {
    role = memory.choice("role", role);
    if (role == Role.SETTLED) {
      parent = memory.port("parent", parent);
      child = memory.port("child", child);
      visited = memory.flag("visited", visited);
      return;
    }
    direction = memory.choice("direction", direction);
    enteredForgotten = memory.flag("enteredForgotten", enteredForgotten);
    phase = memory.choice("phase", phase);
    if (phase == Phase.ELECT) {
      election.remember(memory);
    }
  }

  @Override
  public Standing standing() {
    return switch (role) {
      case EXPLORE -> new Standing("explore", 1, false);
      case SETTLED -> new Standing("settled", 1, true);
      case RETURN -> new Standing("return", 2, false);
      case ACKNOWLEDGE -> new Standing("acknowledge", 3, false);
      // It takes this role with one move still to make.
      case DONE -> new Standing("done", 3, false);
    };
  }
}
