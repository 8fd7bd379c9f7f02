/** The page on which a track is drawn for a room, and the server behind it. */
@NullMarked
package dispersion.design;

import org.jspecify.annotations.NullMarked;
