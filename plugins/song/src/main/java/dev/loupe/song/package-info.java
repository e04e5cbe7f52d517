/** The tracker of Song, Chandraker and Guest, "Parallel, Real-Time Monocular Visual Odometry". */
@NullMarked
package dev.loupe.song;

import org.jspecify.annotations.NullMarked;
