/** Runs in process: simulated hardware on a track, the engine that steps it, and the referee. */
@NullMarked
package dispersion.sim;

import org.jspecify.annotations.NullMarked;
