/** The stable way from a robot of your own, in Java, to a fleet. */
@NullMarked
package dispersion.hardware;

import org.jspecify.annotations.NullMarked;
