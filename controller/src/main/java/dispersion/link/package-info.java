/**
 * A robot's side of the lockstep protocol, as a state machine on an abstract bus. Names, tokens and
 * round numbers end here, as a MAC address ends in a radio.
 */
@NullMarked
package dispersion.link;

import org.jspecify.annotations.NullMarked;
