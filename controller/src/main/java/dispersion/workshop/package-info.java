/** Getting a robot and a floor ready, in dialogue with a person. */
@NullMarked
package dispersion.workshop;

import org.jspecify.annotations.NullMarked;
