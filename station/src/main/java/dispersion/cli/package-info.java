/** The {@code dispersion} command. Each class parses options and wires parts; logic lives below. */
@NullMarked
package dispersion.cli;

import org.jspecify.annotations.NullMarked;
