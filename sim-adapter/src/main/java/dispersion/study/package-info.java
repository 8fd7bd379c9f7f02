/** Experiments on algorithms: every small track, and sweeps over large ones. */
@NullMarked
package dispersion.study;

import org.jspecify.annotations.NullMarked;
