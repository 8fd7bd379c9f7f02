/** A fleet's certificate authority, the bundles that it issues, and Mosquitto's configuration. */
@NullMarked
package dispersion.provision;

import org.jspecify.annotations.NullMarked;
