/**
 * The emulated bench: chips at register level behind Pi4J, on a floor with wheels and bodies, in
 * virtual time. The drivers learn of it only through pins and buses.
 */
@NullMarked
package dispersion.bench;

import org.jspecify.annotations.NullMarked;
