package dispersion.algorithm;

/** What a robot does after a subround, and so when it next takes one. */
public enum Decision {
  /** Take the next subround of this round too. */
  GO_ON,
  /** Rest, in this round and later ones, until another robot here broadcasts. */
  LISTEN,
  /** Hear no more in this round, and start the next one here. */
  STAY,
  /** Hear no more in this round, and start the next one beyond a port. */
  LEAVE,
  /** Never act again. To the others, the robot is no longer there. */
  TERMINATE;

  /** Whether a robot that last decided this takes the first subround of the next round. */
  public boolean startsNextRound() {
    return this == STAY || this == LEAVE;
  }

  /** Whether a robot that last decided this takes a later subround of the present round. */
  public boolean continues(boolean heardOthers) {
    return this == GO_ON || (this == LISTEN && heardOthers);
  }
}
