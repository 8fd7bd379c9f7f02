package dispersion.clock;

import static net.bytebuddy.matcher.ElementMatchers.any;
import static net.bytebuddy.matcher.ElementMatchers.named;

import com.google.protobuf.ByteString;
import dispersion.controller.Tally;
import dispersion.link.Wire;
import dispersion.proto.Turn;
import java.util.List;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.asm.MemberSubstitution;
import net.bytebuddy.dynamic.DynamicType;
import net.bytebuddy.implementation.FixedValue;

/** Flaws that are put into the byte code of one class, for the storms to catch. */
public enum Mutation {
  /** A robot takes a second step for a tick that it has answered. */
  NO_DEDUPLICATION {
    @Override
    DynamicType.Builder<?> mutant() throws ReflectiveOperationException {
      return new ByteBuddy()
          .redefine(Class.forName("dispersion.link.TurnTaker"))
          .method(named("isRepeat"))
          .intercept(FixedValue.value(false))
          .visit(
              MemberSubstitution.relaxed()
                  .method(named("isDue"))
                  .replaceWith(
                      Mutation.class.getMethod(
                          "isDueOrRepeated", Turn.class, long.class, int.class, Tally.class))
                  .on(named("answer")));
    }
  },

  /** The clock takes the answers that are late for silence. */
  NO_WAIT_FOR_ANSWERS {
    @Override
    DynamicType.Builder<?> mutant() {
      return new ByteBuddy()
          .redefine(Dispatcher.class)
          .visit(Advice.to(SealLateSubrounds.class).on(named("resend")));
    }
  },

  /** Robots drive before the log is durable. */
  NO_SYNC {
    @Override
    DynamicType.Builder<?> mutant() {
      return new ByteBuddy()
          .redefine(TripOrders.class)
          .visit(MemberSubstitution.relaxed().method(named("sync")).stub().on(any()));
    }
  };

  abstract DynamicType.Builder<?> mutant() throws ReflectiveOperationException;

  /** Stands in for {@link Wire#isDue}. */
  public static boolean isDueOrRepeated(
      Turn last, long round, int subround, Tally<ByteString> said) {
    return (round == last.getRound() && subround == last.getSubround())
        || Wire.isDue(last, round, subround, said);
  }

  static final class SealLateSubrounds {
    private SealLateSubrounds() {}

    @Advice.OnMethodEnter
    static void enter(@Advice.FieldValue("runState") RunState runState) {
      for (NodeRound late : List.copyOf(runState.nodeRounds())) {
        if (!runState.unticked().contains(late)) {
          late.awaited.clear();
          if (!late.seal(runState.round(), runState.crowd(late.node))) {
            runState.nodeRounds().remove(late);
          }
        }
      }
    }
  }
}
