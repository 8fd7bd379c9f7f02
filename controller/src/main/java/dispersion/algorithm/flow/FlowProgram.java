package dispersion.algorithm.flow;

import static dispersion.algorithm.Memory.NO_PORT;

import dispersion.algorithm.Election;
import dispersion.algorithm.Election.Call;
import dispersion.algorithm.Inbox;
import dispersion.algorithm.Memory;
import dispersion.algorithm.Program;
import dispersion.algorithm.Senses;
import dispersion.algorithm.Standing;
import dispersion.algorithm.Step;
import dispersion.algorithm.flow.Flow.Entered;
import dispersion.algorithm.flow.Flow.Home;
import dispersion.algorithm.flow.Flow.Offer;
import dispersion.algorithm.flow.Flow.Way;
import dispersion.algorithm.flow.Flow.Word;
import dispersion.algorithm.size.SizeCeiling;

/**
 * A robot of {@code flow}: a traveller until it settles, and a {@link RotorRouter} from then on.
 *
 * <p>A round at a node has two parts. First those who have arrived report their entry ports, the
 * lowest first. Then the settled robot offers its open ports one by one, and the travellers that
 * wait hold an election for each.
 */
final class FlowProgram implements Program, SizeCeiling.Known {
  private enum Phase {
    /** It has done nothing yet. */
    NEW,
    ELECT_ROOT,
    /** It will begin the next round beyond an edge. */
    ARRIVE,
    /** The arrivals find the lowest entry port that has not been reported. */
    AWAIT_TURN,
    REPORTED,
    REPORTED_LAST,
    /** It will begin the next round here. */
    WAIT,
    /** It has said that it waits, and will hear whether anyone has arrived. */
    SAID_WAITING,
    AWAIT_REPORTS,
    /** It stands in an election, and will hear what for. */
    READ_OFFER,
    ELECT_MOVER,
    SETTLED
  }

  /** What an arrival does once it has reported. */
  private enum Plan {
    SETTLE,
    JOIN,
    TURN_BACK
  }

  private static final SizeCeiling TRAVELLER_SIZE = new SizeCeiling(1, 15);
  private static final SizeCeiling ROUTER_SIZE = new SizeCeiling(3, 14);
  private static final Step SAY_WAITING = Step.goOn().saying(Word.WAITING);

  private final Election election = new Election();
  private final RotorRouter router = new RotorRouter();
  private Phase phase = Phase.NEW;

  /** The way that it came, or that the present offer leads. */
  private Way way = Way.OUT;

  private Plan plan = Plan.SETTLE;

  /** The bits of its entry port that it has yet to compare with those of other arrivals. */
  private int bitsLeft;

  private int offered = NO_PORT;
  private boolean lastOffer;

  @Override
  public Step step(Inbox heard, Senses senses) {
    return switch (phase) {
      case NEW -> then(Phase.ELECT_ROOT, election.start());
      case ELECT_ROOT -> electRoot(heard, senses);
      case ARRIVE -> standForTurn(Plan.SETTLE, senses);
      case AWAIT_TURN -> awaitTurn(heard, senses);
      case REPORTED, REPORTED_LAST -> followPlan(heard, senses);
      case WAIT -> then(Phase.SAID_WAITING, SAY_WAITING);
      case SAID_WAITING -> heard.has(Call.START) ? awaitReports() : standForOffer();
      case AWAIT_REPORTS -> hasLastReport(heard) ? standForOffer() : awaitReports();
      case READ_OFFER -> readOffer(heard, senses);
      case ELECT_MOVER -> electMover(heard, senses);
      case SETTLED -> router.step(heard, senses);
    };
  }

  private Step electRoot(Inbox heard, Senses senses) {
    return switch (election.result(heard)) {
      case OPEN -> election.flip(heard, senses);
      case ALONE -> then(Phase.SETTLED, router.settleOnRoot(true, senses));
      case LEADER -> then(Phase.SETTLED, router.settleOnRoot(false, senses));
      case FOLLOWER -> standForOffer();
    };
  }

  private Step standForTurn(Plan next, Senses senses) {
    plan = next;
    bitsLeft = EntryPortBits.width(senses.degree());
    return then(Phase.AWAIT_TURN, election.start());
  }

  /**
   * Reports come in the order of their ports. So the first settles on an empty node, and a port
   * whose closing the window forgets cannot slide into it in the same round, and be dealt while the
   * robot that came by it turns back.
   */
  private Step awaitTurn(Inbox heard, Senses senses) {
    readHome(heard, senses);
    int entry = senses.entryPort().orElseThrow();
    return switch (election.result(heard)) {
      case OPEN -> election.flip(heard, new EntryPortBits(senses, --bitsLeft));
      case ALONE -> then(Phase.REPORTED_LAST, Step.goOn().saying(new Entered(entry, true)));
      case LEADER -> then(Phase.REPORTED, Step.goOn().saying(new Entered(entry, false)));
      case FOLLOWER -> standForTurn(plan == Plan.SETTLE ? Plan.JOIN : plan, senses);
    };
  }

  /** A settled robot replies in the second subround, so no arrival follows its plan before that. */
  private void readHome(Inbox heard, Senses senses) {
    Home home = heard.find(Home.class);
    if (home != null) {
      boolean offTheTree = way == Way.OUT && senses.entryPort().orElseThrow() != home.parent();
      plan = offTheTree ? Plan.TURN_BACK : Plan.JOIN;
    }
  }

  private Step followPlan(Inbox heard, Senses senses) {
    readHome(heard, senses);
    boolean last = phase == Phase.REPORTED_LAST;
    return switch (plan) {
      case SETTLE -> then(Phase.SETTLED, router.settle(last, senses));
      case JOIN -> last ? standForOffer() : awaitReports();
      case TURN_BACK -> {
        way = Way.BACK;
        yield then(Phase.ARRIVE, Step.leave(senses.entryPort().orElseThrow()));
      }
    };
  }

  private Step awaitReports() {
    return then(Phase.AWAIT_REPORTS, Step.listen());
  }

  private static boolean hasLastReport(Inbox heard) {
    Entered entered = heard.find(Entered.class);
    return entered != null && entered.last();
  }

  /** The settled robot makes its offer in this same subround. */
  private Step standForOffer() {
    return then(Phase.READ_OFFER, election.start());
  }

  private Step readOffer(Inbox heard, Senses senses) {
    Offer offer = heard.find(Offer.class);
    if (offer == null) {
      // Only the root of a full track offers nothing, and it reports that.
      return then(Phase.WAIT, Step.stay());
    }
    offered = offer.port();
    way = offer.way();
    lastOffer = offer.last();
    phase = Phase.ELECT_MOVER;
    return electMover(heard, senses);
  }

  private Step electMover(Inbox heard, Senses senses) {
    return switch (election.result(heard)) {
      case OPEN -> {
        // Losers rest at once, so that a round of the root's g robots takes O(g) steps in all.
        Step step = election.flip(heard, senses);
        yield lastOffer && election.isOut() ? then(Phase.WAIT, Step.stay()) : step;
      }
      case ALONE, LEADER -> then(Phase.ARRIVE, Step.leave(offered));
      case FOLLOWER -> lastOffer ? then(Phase.WAIT, Step.stay()) : standForOffer();
    };
  }

  private Step then(Phase next, Step step) {
    phase = next;
    return step;
  }

  @Override
  public void remember(Memory memory) {
    if (memory.flag("settled", phase == Phase.SETTLED)) {
      phase = Phase.SETTLED;
      router.remember(memory);
      return;
    }
    phase = memory.choice("phase", phase);
    switch (phase) {
      case ELECT_ROOT, READ_OFFER -> election.remember(memory);
      case ARRIVE -> way = memory.choice("way", way);
      case AWAIT_TURN -> {
        rememberArrival(memory);
        bitsLeft = memory.integer("bitsLeft", bitsLeft, EntryPortBits.MOST);
        election.remember(memory);
      }
      case REPORTED, REPORTED_LAST -> rememberArrival(memory);
      case ELECT_MOVER -> {
        offered = memory.port("offered", offered);
        way = memory.choice("way", way);
        lastOffer = memory.flag("lastOffer", lastOffer);
        election.remember(memory);
      }
      case NEW, WAIT, SAID_WAITING, AWAIT_REPORTS, SETTLED -> {}
    }
  }

  private void rememberArrival(Memory memory) {
    way = memory.choice("way", way);
    plan = memory.choice("plan", plan);
  }

  @Override
  public SizeCeiling ceiling() {
    return phase == Phase.SETTLED ? ROUTER_SIZE : TRAVELLER_SIZE;
  }

  @Override
  public Standing standing() {
    String role =
        switch (phase) {
          case SETTLED -> "settled";
          case ARRIVE, AWAIT_TURN, REPORTED, REPORTED_LAST -> way == Way.OUT ? "explore" : "return";
          case NEW, ELECT_ROOT, WAIT, SAID_WAITING, AWAIT_REPORTS, READ_OFFER, ELECT_MOVER ->
              "wait";
        };
    return new Standing(role, 1, phase == Phase.SETTLED);
  }
}
