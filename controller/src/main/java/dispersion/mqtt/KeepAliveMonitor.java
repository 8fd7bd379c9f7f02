package dispersion.mqtt;

import static dispersion.link.Bus.PULSE_MILLIS;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Finds that a connection has died in silence. It counts pulses, which pause while this process is
 * stopped or starved, so that only the broker's silence is held against the broker.
 */
final class KeepAliveMonitor {
  enum Verdict {
    WAIT,
    PING,
    GIVE_UP
  }

  private static final int IDLE_PULSES = 2_000 / PULSE_MILLIS;
  private static final int ANSWER_PULSES = 3_000 / PULSE_MILLIS;
  private static final int ADMISSION_PULSES = Transport.SILENCE_MILLIS / PULSE_MILLIS;

  /** For a peer that is never silent for long, and never finishes its handshake either. */
  private static final int ATTEMPT_PULSES = 60_000 / PULSE_MILLIS;

  private final AtomicLong acknowledgements = new AtomicLong();
  private long acknowledgementsSeen;
  private long requests;
  private int attemptPulses;
  private int admissionPulses;
  private int idlePulses;
  private int unansweredPulses;

  void requested() {
    requests++;
  }

  /** The only method that may be called from any thread. */
  void acknowledged() {
    acknowledgements.incrementAndGet();
  }

  Verdict pulseWhileConnecting(boolean hasSentConnect) {
    attemptPulses++;
    if (hasSentConnect) {
      admissionPulses++;
    }
    boolean overdue = attemptPulses > ATTEMPT_PULSES || admissionPulses > ADMISSION_PULSES;
    return overdue ? Verdict.GIVE_UP : Verdict.WAIT;
  }

  /** Messages that arrive are no sign of health: the way to the broker may be dead alone. */
  Verdict pulseWhileConnected() {
    long answered = acknowledgements.get();
    if (answered != acknowledgementsSeen) {
      acknowledgementsSeen = answered;
      idlePulses = 0;
      unansweredPulses = 0;
    }
    if (requests > answered) {
      return ++unansweredPulses > ANSWER_PULSES ? Verdict.GIVE_UP : Verdict.WAIT;
    }
    return ++idlePulses > IDLE_PULSES ? Verdict.PING : Verdict.WAIT;
  }
}
