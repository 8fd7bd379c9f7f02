package dispersion.link;

import static dispersion.algorithm.Memory.NO_PORT;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import dispersion.algorithm.AlgorithmException;
import dispersion.algorithm.Decision;
import dispersion.algorithm.Message;
import dispersion.algorithm.Step;
import dispersion.controller.PackedState;
import dispersion.controller.Tally;
import dispersion.proto.Heard;
import dispersion.proto.Protocol;
import dispersion.proto.Turn;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Converts between the controller's values and protocol messages. */
public final class Wire {
  public static final int VERSION = Protocol.PROTOCOL_VERSION_VALUE;

  /** Larger payloads are dropped unread. */
  public static final int MAX_PAYLOAD_BYTES = 4096;

  /** Reasons are cut to this length, so that they fit a payload in any script. */
  private static final int MAX_REASON_CHARS = 800;

  private Wire() {}

  /** Returns the message, or null if the bytes are too many or not one. */
  public static <T> @Nullable T parse(Parser<T> parser, byte[] payload) {
    if (payload.length > MAX_PAYLOAD_BYTES) {
      return null;
    }
    try {
      return parser.parseFrom(payload);
    } catch (InvalidProtocolBufferException malformed) {
      return null;
    }
  }

  public static String reason(String words) {
    return words.length() > MAX_REASON_CHARS ? words.substring(0, MAX_REASON_CHARS) + "…" : words;
  }

  /** What both sides say when their versions differ. */
  public static String versionClash(int robotVersion, int stationVersion) {
    return "The robot speaks protocol version %d and the station version %d. Install the same release on both."
        .formatted(robotVersion, stationVersion);
  }

  public static Turn turn(
      long round,
      int subround,
      Step step,
      List<Boolean> coins,
      PackedState state,
      Vocabulary vocabulary) {
    Turn.Builder turn =
        Turn.newBuilder()
            .setRound(round)
            .setSubround(subround)
            .setDecision(encode(step.decision()))
            .setPort(Math.max(step.port(), 0))
            .setState(ByteString.copyFrom(state.bytes()))
            .setStateBits(state.bits())
            .addAllCoins(coins);
    Message broadcast = step.broadcast();
    if (broadcast != null) {
      turn.setBroadcast(vocabulary.encode(broadcast));
    }
    return turn.build();
  }

  /** The inverse of the step's part in {@link #turn}. */
  public static Step step(Turn turn, Vocabulary vocabulary) {
    Decision decision = decision(turn);
    return new Step(
        decision,
        decision == Decision.LEAVE ? turn.getPort() : NO_PORT,
        turn.hasBroadcast() ? vocabulary.decode(turn.getBroadcast()) : null);
  }

  public static PackedState state(Turn turn) {
    return PackedState.of(turn.getState().toByteArray(), turn.getStateBits());
  }

  /** The empty turn stands for a robot that has not begun, and so starts the next round. */
  public static Decision decision(Turn turn) {
    return switch (turn.getDecision()) {
      case GO_ON -> Decision.GO_ON;
      case LISTEN -> Decision.LISTEN;
      case STAY, DECISION_UNSPECIFIED -> Decision.STAY;
      case LEAVE -> Decision.LEAVE;
      case TERMINATE -> Decision.TERMINATE;
      case UNRECOGNIZED -> throw new AlgorithmException("The turn holds no known decision.");
    };
  }

  private static Turn.Decision encode(Decision decision) {
    return switch (decision) {
      case GO_ON -> Turn.Decision.GO_ON;
      case LISTEN -> Turn.Decision.LISTEN;
      case STAY -> Turn.Decision.STAY;
      case LEAVE -> Turn.Decision.LEAVE;
      case TERMINATE -> Turn.Decision.TERMINATE;
    };
  }

  /** What a robot whose last turn was {@code last} broadcast just before that subround, or null. */
  public static @Nullable ByteString saidBefore(Turn last, long round, int subround) {
    boolean justBefore = last.getRound() == round && last.getSubround() == subround - 1;
    return justBefore && last.hasBroadcast() ? last.getBroadcast() : null;
  }

  /** Whether a robot must take that subround. The clock and the robot both go by this rule. */
  public static boolean isDue(Turn last, long round, int subround, Tally<ByteString> said) {
    Decision decision = decision(last);
    if (subround == 1) {
      return decision.startsNextRound() && round == last.getRound() + 1;
    }
    boolean later =
        round > last.getRound() || (round == last.getRound() && subround > last.getSubround());
    return later && decision.continues(said.hasOthers(saidBefore(last, round, subround) != null));
  }

  /** Ordered by their bytes, so that a run's record does not depend on who answered first. */
  public static <M> List<Heard> heard(Tally<M> said, Function<M, ByteString> encode) {
    List<Heard> heard = new ArrayList<>(said.size());
    for (int i = 0; i < said.size(); i++) {
      heard.add(
          Heard.newBuilder()
              .setBroadcast(encode.apply(said.message(i)))
              .setCount(said.count(i))
              .build());
    }
    heard.sort(
        Comparator.comparing(Heard::getBroadcast, ByteString.unsignedLexicographicalComparator()));
    return heard;
  }

  public static Tally<ByteString> tally(List<Heard> heard) {
    Tally<ByteString> said = new Tally<>();
    for (Heard each : heard) {
      if (each.getCount() < 1 || each.getCount() > Tally.MAX_COUNT) {
        throw new AlgorithmException("A broadcast is counted from 1 to 3.");
      }
      said.add(each.getBroadcast(), each.getCount());
    }
    return said;
  }
}
