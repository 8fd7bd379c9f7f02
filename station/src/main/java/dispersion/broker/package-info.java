/** The MQTT broker that the station brings along, for runs without Mosquitto. */
@NullMarked
package dispersion.broker;

import org.jspecify.annotations.NullMarked;
