/** The page that shows a run: what it is told, how it is put together, and the server behind it. */
@NullMarked
package dispersion.watch;

import org.jspecify.annotations.NullMarked;
