/** The terminal, and the reports that commands print on it as text or JSON. */
@NullMarked
package dispersion.console;

import org.jspecify.annotations.NullMarked;
