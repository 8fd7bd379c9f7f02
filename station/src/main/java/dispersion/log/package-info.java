/** The run log: its file format, writing it durably, and replaying it through the controller. */
@NullMarked
package dispersion.log;

import org.jspecify.annotations.NullMarked;
