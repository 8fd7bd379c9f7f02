package dispersion.clock;

import java.util.List;
import java.util.Set;

/**
 * The fleet at one moment, for an operator. Its seats belong to the clock's thread.
 *
 * @param waitingFor the seats whose robot must join, answer or arrive before the run goes on
 * @param present the numbers of the seats whose robot is connected and ready
 */
public record Overview(List<Seat> waitingFor, Set<Integer> present) {
  public boolean isPresent(Seat seat) {
    return present.contains(seat.number);
  }
}
