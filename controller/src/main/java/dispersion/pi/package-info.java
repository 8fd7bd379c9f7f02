/** The real board. Pi4J's providers are named here alone, as later versions replace them. */
@NullMarked
package dispersion.pi;

import org.jspecify.annotations.NullMarked;
