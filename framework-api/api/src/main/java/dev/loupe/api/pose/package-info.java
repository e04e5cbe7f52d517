/** Estimating one camera's pose from correspondences. */
@NullMarked
package dev.loupe.api.pose;

import org.jspecify.annotations.NullMarked;
