/** The {@code dispersion-robot} command: all that is installed on a Pi. */
@NullMarked
package dispersion.robot;

import org.jspecify.annotations.NullMarked;
