/** The bus on Eclipse Paho: one connection, one thread, and a reconnect of our own. */
@NullMarked
package dispersion.mqtt;

import org.jspecify.annotations.NullMarked;
