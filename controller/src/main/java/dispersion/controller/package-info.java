/**
 * The one controller that every engine runs, the hardware that it sees, and its state as bits. It
 * has no threads, no clock and no I/O.
 */
@NullMarked
package dispersion.controller;

import org.jspecify.annotations.NullMarked;
