/** What the algorithms' narrators share. It is not part of the stable interface. */
@NullMarked
package dispersion.algorithm.words;

import org.jspecify.annotations.NullMarked;
