/** Lenses. Camera axes are x right, y down, z forward; the first pixel's centre is (0, 0). */
@NullMarked
package dev.loupe.api.camera;

import org.jspecify.annotations.NullMarked;
