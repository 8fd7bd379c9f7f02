/** {@code walk}: the random walk of Molla and Moses, for robots that start anywhere. */
@NullMarked
package dispersion.algorithm.walk;

import org.jspecify.annotations.NullMarked;
