/** Steps of a tracker: starting a map, predicting a pose, finding it in the local map and choosing keyframes. */
@NullMarked
package dev.loupe.toolkit.tracking;

import org.jspecify.annotations.NullMarked;
