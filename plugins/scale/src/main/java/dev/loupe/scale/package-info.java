/** Metric scale from the camera's known height above the road. */
@NullMarked
package dev.loupe.scale;

import org.jspecify.annotations.NullMarked;
