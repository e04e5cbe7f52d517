/** What other sensors recorded beside the camera. */
@NullMarked
package dev.loupe.api.telemetry;

import org.jspecify.annotations.NullMarked;
