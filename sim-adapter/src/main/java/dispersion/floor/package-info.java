/**
 * A track as tape and tags on a floor: whether it can be built, where each piece goes, and the
 * sheet.
 */
@NullMarked
package dispersion.floor;

import org.jspecify.annotations.NullMarked;
