/** Kit profiles: how one kind of robot is wired, and how it moves. */
@NullMarked
package dispersion.kit;

import org.jspecify.annotations.NullMarked;
