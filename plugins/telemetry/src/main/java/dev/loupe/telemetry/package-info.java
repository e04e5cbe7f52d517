/** Reads the GPS, IMU and speed in and beside videos and photos. */
@NullMarked
package dev.loupe.telemetry;

import org.jspecify.annotations.NullMarked;
