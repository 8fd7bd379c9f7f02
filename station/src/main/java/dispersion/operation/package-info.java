/** Takes a station through its runs and tasks, and a log through its replay, with the operator. */
@NullMarked
package dispersion.operation;

import org.jspecify.annotations.NullMarked;
