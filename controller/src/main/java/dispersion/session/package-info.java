/** One physical robot's connection to its fleet, whatever its hardware. */
@NullMarked
package dispersion.session;

import org.jspecify.annotations.NullMarked;
