/** What the floor and the robot agree on: the measures of a junction, and what its tags hold. */
@NullMarked
package dispersion.marker;

import org.jspecify.annotations.NullMarked;
