package dev.loupe.api.telemetry;

import java.util.Locale;

/** What a {@link SensorLog} measures. More may be added. */
public enum Sensor {
    /** Latitude and longitude in degrees of WGS 84, and the altitude in metres, which is NaN where it is unknown. */
    GPS,
    /** Specific force in m/s², gravity included, on the sensor's own axes. */
    ACCELEROMETER,
    /** Angular velocity in rad/s, on the sensor's own axes. */
    GYROSCOPE,
    /** Speed over the ground in m/s, as x. The other two values are NaN. */
    SPEED,
    /** A plugin's own kind, which {@link SensorLog#name} tells. Its y and z may be NaN. */
    OTHER;

    /** Its name in outputs and messages. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
