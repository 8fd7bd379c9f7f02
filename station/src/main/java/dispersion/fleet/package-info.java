/** Puts a clock and robots on real MQTT connections and threads. */
@NullMarked
package dispersion.fleet;

import org.jspecify.annotations.NullMarked;
