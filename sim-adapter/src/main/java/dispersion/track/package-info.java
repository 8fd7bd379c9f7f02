/** The port-numbered graph that robots drive on, and generators for the usual families. */
@NullMarked
package dispersion.track;

import org.jspecify.annotations.NullMarked;
