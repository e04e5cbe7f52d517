/** Immutable vectors and transforms. A transform named {@code aFromB} maps coordinates in frame B to frame A. */
@NullMarked
package dev.loupe.api.math;

import org.jspecify.annotations.NullMarked;
