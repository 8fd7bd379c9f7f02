/**
 * The protocol of text lines to a user's own driver, over its standard streams or a serial port.
 */
@NullMarked
package dispersion.bridge;

import org.jspecify.annotations.NullMarked;
