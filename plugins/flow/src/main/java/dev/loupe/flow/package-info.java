/** The default pipelines, and their tracker on optical flow. */
@NullMarked
package dev.loupe.flow;

import org.jspecify.annotations.NullMarked;
