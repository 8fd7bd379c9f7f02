/** Track files: one reader a format, each filling a draft that applies the shared port rules. */
@NullMarked
package dispersion.format;

import org.jspecify.annotations.NullMarked;
