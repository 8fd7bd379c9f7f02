/**
 * The round clock: a state machine on a bus that seals each subround, so that silence is never
 * guessed from time. It has no thread and reads no clock.
 */
@NullMarked
package dispersion.clock;

import org.jspecify.annotations.NullMarked;
