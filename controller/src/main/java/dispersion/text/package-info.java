/** Text files as people and their editors save them. */
@NullMarked
package dispersion.text;

import org.jspecify.annotations.NullMarked;
