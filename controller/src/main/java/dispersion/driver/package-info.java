/** Robots that are not our kits: what moves them, and how that meets the link. */
@NullMarked
package dispersion.driver;

import org.jspecify.annotations.NullMarked;
