/** One small driver a device. Each knows its chip, and nothing of tracks or fleets. */
@NullMarked
package dispersion.device;

import org.jspecify.annotations.NullMarked;
