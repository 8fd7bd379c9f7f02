/**
 * The terms in which a dispersion algorithm is written: what a robot senses, hears, remembers and
 * does. Nothing here knows an id, a round number, the track or the size of the fleet.
 */
@NullMarked
package dispersion.algorithm;

import org.jspecify.annotations.NullMarked;
