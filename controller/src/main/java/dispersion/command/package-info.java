/** What the two command-line programs share: exit codes, errors in words, and signals. */
@NullMarked
package dispersion.command;

import org.jspecify.annotations.NullMarked;
