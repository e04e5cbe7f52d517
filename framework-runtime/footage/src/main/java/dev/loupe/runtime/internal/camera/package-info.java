/** Reads calibrations, and fits them to the frames. */
@NullMarked
package dev.loupe.runtime.internal.camera;

import org.jspecify.annotations.NullMarked;
