package dispersion.sim;

import dispersion.algorithm.Inbox;
import dispersion.algorithm.Message;
import dispersion.controller.Tally;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One subround's inboxes at one node. Robots that said the same share one, so there are few. */
final class Delivery {
  private final Tally<Message> said;

  /** Index 0 is for the silent, and i + 1 for those who said message i. */
  private final @Nullable Inbox[] inboxes;

  Delivery(Tally<Message> said) {
    this.said = said;
    inboxes = new Inbox[said.size() + 1];
  }

  Tally<Message> said() {
    return said;
  }

  Inbox inboxOf(@Nullable Message own) {
    int index = own == null ? 0 : said.indexOf(own) + 1;
    Inbox inbox = inboxes[index];
    if (inbox == null) {
      inbox = said.inbox(own, Function.identity());
      inboxes[index] = inbox;
    }
    return inbox;
  }
}
