/** The steps from which trackers are built. Each is a slot of a pipeline. */
@NullMarked
package dev.loupe.api.track;

import org.jspecify.annotations.NullMarked;
