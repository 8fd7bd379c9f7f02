package dispersion.sim;

import dispersion.algorithm.Inbox;
import dispersion.algorithm.Message;
import dispersion.controller.Tally;
import org.jspecify.annotations.Nullable;

/** One subround's inboxes at one node. Robots that said the same share one, so there are few. */
final class SubroundInboxes {
  /** Stands for the message of a robot that said nothing. */
  static final int SILENT = -1;

  private final Tally<Message> said;

  /** Index 0 is for the silent, and i + 1 for those who said message i. */
  private final @Nullable Inbox[] inboxes;

  SubroundInboxes(Tally<Message> said) {
    this.said = said;
    inboxes = new Inbox[said.size() + 1];
  }

  Tally<Message> said() {
    return said;
  }

  /** What a robot hears that itself said the message of that index, or was {@link #SILENT}. */
  Inbox inboxOf(int own) {
    Inbox inbox = inboxes[own + 1];
    if (inbox == null) {
      inbox = Inbox.EMPTY;
      for (int i = 0; i < said.size(); i++) {
        inbox = inbox.with(said.message(i), said.count(i) - (i == own ? 1 : 0));
      }
      inboxes[own + 1] = inbox;
    }
    return inbox;
  }
}
