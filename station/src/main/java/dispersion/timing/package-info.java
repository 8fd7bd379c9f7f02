/** Benchmarks of the lockstep protocol on a real broker. */
@NullMarked
package dispersion.timing;

import org.jspecify.annotations.NullMarked;
