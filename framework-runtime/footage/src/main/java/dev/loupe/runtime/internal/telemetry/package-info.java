/** Finds the telemetry of an input, and puts it on the frames' clock. */
@NullMarked
package dev.loupe.runtime.internal.telemetry;

import org.jspecify.annotations.NullMarked;
