/** What every part of Dispersion shares: the list of algorithms, and the two kinds of failure. */
@NullMarked
package dispersion;

import org.jspecify.annotations.NullMarked;
