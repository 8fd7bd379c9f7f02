/** Drives a real robot from bay to bay by tape and tags, and stops it when anything is amiss. */
@NullMarked
package dispersion.pilot;

import org.jspecify.annotations.NullMarked;
